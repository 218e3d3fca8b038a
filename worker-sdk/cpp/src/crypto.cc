#include "crypto.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/sha.h>
#include <openssl/ssl.h>

#include <array>
#include <memory>

#include "errors.h"
#include "files.h"
#include "platform.h"

namespace fitzroy::internal {
namespace {

using Digest = std::array<unsigned char, SHA256_DIGEST_LENGTH>;

class Sha256 {
 public:
  Sha256() { EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr); }

  void Add(const void* bytes, std::size_t size) { EVP_DigestUpdate(context_.get(), bytes, size); }

  Digest Finish() {
    Digest digest{};
    EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr);
    return digest;
  }

 private:
  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(), &EVP_MD_CTX_free};
};

void AddFile(Sha256& whole, const std::filesystem::path& path, const std::string& source) {
  Sha256 file;
  ReadChunks(path, source, [&](std::string_view chunk) { file.Add(chunk.data(), chunk.size()); });
  const Digest digest = file.Finish();
  whole.Add(digest.data(), digest.size());
}

}  // namespace

Tls LoadTls(const std::string& cert_path, const std::string& key_path, const std::string& ca_path) {
  if (cert_path.empty() || key_path.empty()) {
    throw BadInput("A server needs both --tls-cert and --tls-key to use TLS.");
  }
  Tls tls{ReadWhole(cert_path, "--tls-cert"), ReadWhole(key_path, "--tls-key"),
          ca_path.empty() ? "" : ReadWhole(ca_path, "--tls-ca")};
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> ssl(SSL_CTX_new(TLS_method()), &SSL_CTX_free);
  // OpenSSL would otherwise ask for an encrypted key's password on the terminal.
  SSL_CTX_set_default_passwd_cb(ssl.get(), [](char*, int, int, void*) { return 0; });
  if (SSL_CTX_use_certificate_chain_file(ssl.get(), cert_path.c_str()) != 1 ||
      SSL_CTX_use_PrivateKey_file(ssl.get(), key_path.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(ssl.get()) != 1) {
    throw BadInput(cert_path + " and " + key_path + " are not a PEM certificate and its unencrypted key.");
  }
  if (!ca_path.empty() && SSL_CTX_load_verify_locations(ssl.get(), ca_path.c_str(), nullptr) != 1) {
    throw BadInput("--tls-ca: " + ca_path + " holds no PEM certificate.");
  }
  return tls;
}

bool EqualInConstantTime(std::string_view shown, std::string_view secret) {
  return shown.size() == secret.size() && CRYPTO_memcmp(shown.data(), secret.data(), secret.size()) == 0;
}

std::string DefaultFingerprint(const std::vector<std::filesystem::path>& files) {
  Sha256 whole;
  AddFile(whole, ExecutablePath(), "fingerprint");
  for (const auto& file : files) AddFile(whole, file, "files");
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex;
  for (const unsigned char byte : whole.Finish()) hex += {kDigits[byte / 16], kDigits[byte % 16]};
  return hex;
}

}  // namespace fitzroy::internal
