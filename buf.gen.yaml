version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: proto/typescript/gen
    opt:
      - outputServices=grpc-js
      - esModuleInterop=true
      - importSuffix=.js
      - outputJsonMethods=false
      - forceLong=number
      - useExactTypes=false
      - exportCommonSymbols=false
      - unrecognizedEnum=false
