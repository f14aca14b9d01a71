model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15, overcouple: 0.5 }
bands: [{ criteria: { coupling: 14.5 } }]
figure:
  style: paper
  width: 3.5in
  height: 4in
  fontSize: 8
  dpi: 100
  blackAndWhite: true
  panels: [match, through]
  columns: 1
  split: false
  title: Coupler
  labels: [Simulated, Ideal]
  legend: above
  xRange: [0.5 GHz, 2.2 GHz]
  xLabel: Frequency
  logFrequency: false
  yRange: { match: [-50, 0] }
  yLabel: { match: Level }
