#pragma once

#include <atomic>

#include "access.h"
#include "fitzroy/v1/fitness.grpc.pb.h"
#include "slot.h"
#include "task_queue.h"

namespace fitzroy::internal {

class FitnessService final : public v1::Fitness::Service {
 public:
  FitnessService(const Fitness& fitness, const Access& access, Slot& slot, TaskQueue& queue,
                 const std::atomic<bool>& stopping);

  grpc::Status Describe(grpc::ServerContext* call, const v1::DescribeRequest* request,
                        v1::DescribeResponse* response) override;
  grpc::Status Evaluate(grpc::ServerContext* call, const v1::EvaluateRequest* request,
                        v1::EvaluateResponse* response) override;

 private:
  grpc::Status Admit(const grpc::ServerContext& call) const;
  grpc::Status EvaluateBatch(const grpc::ServerContext& call, const v1::EvaluateRequest& request,
                             v1::EvaluateResponse& response);

  const v1::DescribeResponse description_;
  const Access& access_;
  Slot& slot_;
  TaskQueue& queue_;
  const std::atomic<bool>& stopping_;
};

}  // namespace fitzroy::internal
