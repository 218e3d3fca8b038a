export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Replaces what lies between `<!-- name -->` and `<!-- end -->`. */
export function fillSection(page: string, name: string, text: string): string {
  const section = new RegExp(`(?<=<!-- ${name} -->\n)[^]*?(?=<!-- end -->)`);
  if (!section.test(page)) throw new Error(`The page has no section <!-- ${name} -->`);
  return page.replace(section, () => `${text}\n\n`);
}
