TYPECHECK += typecheck-web

.PHONY: typecheck-web
typecheck-web: build
	$(BIN)/tsc -p web/tsconfig.json
