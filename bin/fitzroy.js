#!/usr/bin/env node
import "../dist/manager/src/cli/main.js";
