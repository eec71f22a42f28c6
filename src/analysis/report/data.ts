/** What the page's script draws. */
export interface ChartData {
  /** Seconds, on the recording machine's clock. */
  times: number[];
  charts: { title: string; series: { label: string; values: number[] }[] }[];
}
