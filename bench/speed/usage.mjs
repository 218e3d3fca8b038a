// Preloaded into a manager, to print what the process itself used.
process.on("exit", () => process.stderr.write(`\nusage ${JSON.stringify(process.resourceUsage())}\n`));
