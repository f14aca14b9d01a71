export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function polar(magnitude: number, angleRad: number): Complex {
  return complex(magnitude * Math.cos(angleRad), magnitude * Math.sin(angleRad));
}

export function add(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

export function subtract(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im);
}

export function multiply(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function divide(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / norm, (a.im * b.re - a.re * b.im) / norm);
}

export function scale(a: Complex, factor: number): Complex {
  return complex(a.re * factor, a.im * factor);
}

export function conjugate(a: Complex): Complex {
  return complex(a.re, -a.im);
}

export function magnitude(a: Complex): number {
  return Math.sqrt(a.re * a.re + a.im * a.im);
}

export function angleRad(a: Complex): number {
  return Math.atan2(a.im, a.re);
}

export const ONE = complex(1);

export function exp(a: Complex): Complex {
  return polar(Math.exp(a.re), a.im);
}

/** The root with no negative real part. */
export function squareRoot(a: Complex): Complex {
  return polar(Math.sqrt(magnitude(a)), angleRad(a) / 2);
}

export function midpoint(a: Complex, b: Complex): Complex {
  return scale(add(a, b), 0.5);
}

export function distance(a: Complex, b: Complex): number {
  return magnitude(subtract(a, b));
}
