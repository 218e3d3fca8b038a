/** Apart from its reader, so that `--help` loads no more than this. */
export const DARWIN_USAGE =
  "<SimpleGA|FastMessyGA> <decision file> <parameter file> [penalty|violation] <result file> [DEBUG]";
