declare module 'bessel' {
  const bessel: Record<'besseli' | 'besselj', (x: number, order: number) => number>;
  export default bessel;
}

declare module 'jstat' {
  type Quantile = { inv(probability: number, freedom: number): number };
  const jStat: {
    gammafn(x: number): number;
    lowRegGamma(shape: number, x: number): number;
    normal: Record<'pdf' | 'cdf', (x: number, mean: number, deviation: number) => number>;
    beta: { inv(probability: number, alpha: number, beta: number): number };
    studentt: Quantile;
    chisquare: Quantile;
  };
  export default jStat;
}
