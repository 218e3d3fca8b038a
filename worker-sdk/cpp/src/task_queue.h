#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>

namespace fitzroy::internal {

/// Carries work from gRPC's threads to the user's own: simulators expect one thread, and its large stack.
class TaskQueue {
 public:
  /// Waits for the task's turn and its end. Returns without running it if the queue closes first.
  void Run(const std::function<void()>& task);

  /// Runs tasks in order of arrival until `done`, then closes the queue.
  void ServeUntil(const std::function<bool()>& done);

 private:
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<std::packaged_task<void()>> tasks_;
  bool closed_ = false;
};

}  // namespace fitzroy::internal
