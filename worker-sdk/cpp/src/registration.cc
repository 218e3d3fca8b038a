#include "registration.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <chrono>
#include <memory>
#include <optional>

#include "text.h"

namespace fitzroy::internal {
namespace {

constexpr std::chrono::seconds kRegisterRepeat{5};
constexpr std::chrono::seconds kRegisterRetry{1};
constexpr std::chrono::seconds kRegisterDeadline{30};

bool IsRefusal(grpc::StatusCode code) {
  return code == grpc::UNAUTHENTICATED || code == grpc::FAILED_PRECONDITION ||
         code == grpc::RESOURCE_EXHAUSTED || code == grpc::INVALID_ARGUMENT || code == grpc::UNIMPLEMENTED;
}

bool IsTlsFault(const std::string& reason) {
  return reason.find("certificate") != std::string::npos || reason.find("SSL routines") != std::string::npos;
}

std::shared_ptr<grpc::Channel> OpenChannel(const std::string& manager, const std::optional<Tls>& tls) {
  grpc::ChannelArguments options;
  // A site's web proxy must not divert cluster traffic. A shared pool would back off between attempts.
  options.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  options.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  const auto credentials =
      tls ? grpc::SslCredentials({tls->ca, tls->key, tls->cert}) : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel("dns:///" + manager, credentials, options);
}

std::string News(const grpc::Status& status, const std::string& address) {
  const std::string manager = "manager at " + address;
  if (status.ok()) return "Registered with the " + manager;
  const std::string reason = status.error_message().empty() ? "status " + std::to_string(status.error_code())
                                                            : status.error_message();
  if (IsRefusal(status.error_code())) return "The " + manager + " refused this server: " + reason;
  if (IsTlsFault(reason))
    return "TLS failed with the " + manager + ". Check the --tls flags on both sides: " + reason;
  return "Waiting for the " + manager + ": " + reason;
}

}  // namespace

Registration::Registration(Access& access, const std::optional<Tls>& tls, const Address& address,
                           std::atomic<bool>& stopping)
    : stopping_(stopping), thread_([this, &access, tls, address] { Repeat(access, tls, address); }) {}

Registration::~Registration() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    if (call_ != nullptr) call_->TryCancel();
  }
  ended_.notify_one();
  thread_.join();
}

void Registration::Repeat(Access& access, const std::optional<Tls>& tls, const Address& address) {
  v1::RegisterRequest request;
  request.set_address(address.Text());
  std::optional<bool> registered;
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    access.Refresh();
    const std::string manager = access.manager()->Text();
    const auto stub = v1::Manager::NewStub(OpenChannel(manager, tls));
    grpc::ClientContext call;
    call.set_deadline(std::chrono::system_clock::now() + kRegisterDeadline);
    if (!access.token().empty()) call.AddMetadata("authorization", "Bearer " + access.token());
    v1::RegisterResponse response;
    call_ = &call;
    lock.unlock();
    const grpc::Status status = stub->Register(&call, request, &response);
    lock.lock();
    call_ = nullptr;
    if (stopping_) break;

    refused_ = IsRefusal(status.error_code()) || IsTlsFault(status.error_message());
    if (refused_ || registered != status.ok()) Say(News(status, manager));
    if (refused_) stopping_ = true;
    registered = status.ok();
    ended_.wait_for(lock, status.ok() ? kRegisterRepeat : kRegisterRetry, [&] { return stopping_.load(); });
  }
}

}  // namespace fitzroy::internal
