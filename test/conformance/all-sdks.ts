import { CPP, PYTHON, type Sdk } from "./sdks.js";

export const ALL_SDKS: Sdk[] = [PYTHON, CPP];
