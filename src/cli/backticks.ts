/** A column's name as SQL takes it, whatever signs it holds. */
export const inBackticks = (name: string): string => `\`${name.replaceAll("`", "``")}\``;
