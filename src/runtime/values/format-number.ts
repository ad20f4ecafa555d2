/** Java's layout of a number, given its digits in the form of `toExponential`. */
function javaLayout(value: number, exponential: string): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return 1 / value < 0 ? "-0.0" : "0.0";
  const withPoint = (digits: string): string => (digits.includes(".") ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(Number(exponential)));
  const [digits, exponent] = exponential.split("e");
  return `${withPoint(digits)}E${Number(exponent)}`;
}

/** Java prints at least two digits, which shows only at the smallest values (4.9E-324). */
export const formatDouble = (value: number): string =>
  javaLayout(value, value.toExponential(Math.abs(value) < 1e-322 ? 1 : undefined));

export function formatFloat(value: number): string {
  let fractionDigits = 1;
  while (fractionDigits < 8 && Math.fround(Number(value.toExponential(fractionDigits))) !== value) fractionDigits++;
  return javaLayout(value, value.toExponential(fractionDigits));
}
