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
constexpr std::chrono::seconds kRegisterDeadline{30};

bool IsRefusal(grpc::StatusCode code) {
  return code == grpc::UNAUTHENTICATED || code == grpc::FAILED_PRECONDITION ||
         code == grpc::RESOURCE_EXHAUSTED || code == grpc::INVALID_ARGUMENT || code == grpc::UNIMPLEMENTED;
}

std::shared_ptr<grpc::Channel> OpenChannel(const Settings& settings) {
  grpc::ChannelArguments options;
  options.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  options.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000);
  const auto& tls = settings.tls;
  const auto credentials =
      tls ? grpc::SslCredentials({tls->ca, tls->key, tls->cert}) : grpc::InsecureChannelCredentials();
  return grpc::CreateCustomChannel("dns:///" + settings.manager->Text(), credentials, options);
}

std::string News(const grpc::Status& status, const std::string& manager) {
  if (status.ok()) return "Registered with the manager at " + manager;
  const std::string reason = status.error_message().empty() ? "status " + std::to_string(status.error_code())
                                                            : status.error_message();
  if (IsRefusal(status.error_code())) return "The manager at " + manager + " refused this server: " + reason;
  return "Waiting for the manager at " + manager + ": " + reason;
}

}  // namespace

Registration::Registration(const Settings& settings, const Address& address, std::atomic<bool>& stopping)
    : stopping_(stopping), thread_([this, settings, address] { Repeat(settings, address); }) {}

Registration::~Registration() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    if (call_ != nullptr) call_->TryCancel();
  }
  ended_.notify_one();
  thread_.join();
}

void Registration::Repeat(const Settings& settings, const Address& address) {
  const auto manager = v1::Manager::NewStub(OpenChannel(settings));
  v1::RegisterRequest request;
  request.set_address(address.Text());
  std::optional<bool> registered;
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    grpc::ClientContext call;
    call.set_deadline(std::chrono::system_clock::now() + kRegisterDeadline);
    if (!settings.token.empty()) call.AddMetadata("authorization", "Bearer " + settings.token);
    v1::RegisterResponse response;
    call_ = &call;
    lock.unlock();
    const grpc::Status status = manager->Register(&call, request, &response);
    lock.lock();
    call_ = nullptr;
    if (stopping_) break;

    refused_ = IsRefusal(status.error_code());
    if (refused_ || registered != status.ok()) Say(News(status, settings.manager->Text()));
    if (refused_) stopping_ = true;
    registered = status.ok();
    ended_.wait_for(lock, kRegisterRepeat, [&] { return stopping_.load(); });
  }
}

}  // namespace fitzroy::internal
