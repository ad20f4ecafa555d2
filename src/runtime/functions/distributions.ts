// Tails of Fisher's F and Student's t, with relative accuracy however small they are.

/** ln Γ(z) less Stirling's approximation of it. The series needs a large z, which Γ(z + 1) = z Γ(z) reaches. */
function stirlingRest(z: number): number {
  if (z < 20) return stirlingRest(z + 1) + (z + 0.5) * Math.log1p(1 / z) - 1;
  const square = z * z;
  return (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / square) / square) / square) / z;
}

/** xᵃ (1 - x)ᵇ / B(a, b) at x = 1 / (1 + odds). No large logarithms cancel in this form, even for a billion rows. */
const betaFactor = (odds: number, a: number, b: number): number =>
  Math.sqrt((a * b) / (a + b) / (2 * Math.PI)) *
  Math.exp(
    a * (Math.log1p(b / a) - Math.log1p(odds)) +
      b * (Math.log1p(a / b) - Math.log1p(1 / odds)) +
      stirlingRest(a + b) -
      stirlingRest(a) -
      stirlingRest(b),
  );

/**
 * The regularised incomplete beta function at x = 1 / (1 + odds), by the continued fraction of DiDonato and Morris
 * (ACM TOMS 708), evaluated in Lentz's way. Given the odds, both x and 1 - x are known to every digit.
 */
function incompleteBeta(odds: number, a: number, b: number): number {
  const x = 1 / (1 + odds);
  const distance = a / (1 + 1 / odds) - b * x + 1;
  let fraction = (a * distance) / (a + 1);
  for (let m = 1, c = fraction, d = 0; m < 1000 && Math.abs(c * d - 1) > 1e-15; m++) {
    const part = (m * (b - m) * x) / (a + 2 * m - 1);
    const above = (part * (a + m - 1) * (a + b + m - 1) * x) / (a + 2 * m - 1);
    const below = m + part + ((a + m) * (distance + m * (2 - x))) / (a + 2 * m + 1);
    d = 1 / (below + above * d);
    c = below + above / c;
    fraction *= c * d;
  }
  return betaFactor(odds, a, b) / fraction;
}

/**
 * The p-value of a test of so many `terms` with so many degrees of `freedom`, from the ratio of the explained sum of
 * squares to the residual one. For a two-sided t test there is one term, and the ratio is t² / freedom.
 */
export const fTail = (ratio: number, terms: number, freedom: number): number =>
  // The fraction converges quickly on one side of the distribution's peak, and symmetry gives the other.
  ratio > (terms + 2) / (freedom + 2)
    ? incompleteBeta(ratio, freedom / 2, terms / 2)
    : 1 - incompleteBeta(1 / ratio, terms / 2, freedom / 2);

/** The t whose two-sided p-value is `tail`. Newton's method converges from anywhere, as ln p is concave in ln t. */
export function criticalT(tail: number, freedom: number): number {
  let t = 2;
  for (let steps = 0, step = 1; steps < 100 && Math.abs(step) > 1e-9; steps++) {
    const ratio = (t * t) / freedom;
    const p = fTail(ratio, 1, freedom);
    step = Math.min((Math.log(p / tail) * p) / (2 * betaFactor(ratio, freedom / 2, 0.5)), 0.5);
    t *= Math.exp(step);
  }
  return t;
}
