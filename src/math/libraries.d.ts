declare module 'bessel' {
  const bessel: Record<'besseli' | 'besselj', (x: number, order: number) => number>;
  export default bessel;
}

declare module 'jstat' {
  const jStat: { gammafn(x: number): number; studentt: { inv(probability: number, freedom: number): number } };
  export default jStat;
}
