"""The protocol's messages, built at run time because generated code suits only some versions of protobuf."""

from pathlib import Path

from google.protobuf.descriptor_pb2 import FileDescriptorSet
from google.protobuf.message_factory import GetMessages

MESSAGE_BYTES = 64 * 1024 * 1024

_descriptors = FileDescriptorSet.FromString(Path(__file__).with_name("descriptors.binpb").read_bytes())
_classes = GetMessages(_descriptors.file)

DescribeResponse = _classes["fitzroy.v1.DescribeResponse"]
EvaluateRequest = _classes["fitzroy.v1.EvaluateRequest"]
EvaluateResponse = _classes["fitzroy.v1.EvaluateResponse"]
RegisterRequest = _classes["fitzroy.v1.RegisterRequest"]
