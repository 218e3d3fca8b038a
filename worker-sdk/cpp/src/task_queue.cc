#include "task_queue.h"

#include <chrono>

namespace fitzroy::internal {

void TaskQueue::Run(const std::function<void()>& task) {
  std::unique_lock lock(mutex_);
  if (closed_) return;
  const auto ended = tasks_.emplace_back(task).get_future();
  lock.unlock();
  arrived_.notify_one();
  ended.wait();
}

void TaskQueue::ServeUntil(const std::function<bool()>& done) {
  std::unique_lock lock(mutex_);
  while (!done()) {
    if (tasks_.empty()) {
      // With a limit, because a signal handler may not notify a condition variable.
      arrived_.wait_for(lock, std::chrono::milliseconds(100));
      continue;
    }
    auto task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    task();
    lock.lock();
  }
  closed_ = true;
  // Dropping a task wakes its caller.
  tasks_.clear();
}

}  // namespace fitzroy::internal
