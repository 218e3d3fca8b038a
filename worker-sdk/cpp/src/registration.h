#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "access.h"
#include "crypto.h"
#include "fitzroy/v1/manager.grpc.pb.h"

namespace fitzroy::internal {

/// Announces the server to the manager for as long as this object lasts. A refusal sets `stopping`.
class Registration {
 public:
  Registration(Access& access, const std::optional<Tls>& tls, const Address& address,
               std::atomic<bool>& stopping);
  ~Registration();
  Registration(const Registration&) = delete;
  Registration& operator=(const Registration&) = delete;

  bool refused() const { return refused_; }

 private:
  void Repeat(Access& access, const std::optional<Tls>& tls, const Address& address);

  std::atomic<bool>& stopping_;
  std::atomic<bool> refused_ = false;
  std::mutex mutex_;
  std::condition_variable ended_;
  grpc::ClientContext* call_ = nullptr;
  std::thread thread_;
};

}  // namespace fitzroy::internal
