// What an ideal circuit has to say about itself. The rest of the code never asks for its type.
import type { Matrix } from '../network/matrix.js';

/** The kinds of value that a model's key can take; a list is a choice of words. */
export type KeyKind = 'frequency' | 'level' | 'decibels' | 'ohms' | readonly string[];

/** Gives an error the line of a key of the model, or with none that of the model. */
export type Refuse = (key: string | null, message: string) => never;

/** `Keys` is the model as a plan writes it, and `Model` as plain data, with its design worked out. */
export interface Formula<Keys, Model extends { readonly type: string }> {
  readonly type: Model['type'];
  /** The kind of part that it is. */
  readonly part: string;
  /** Besides `z0`. */
  readonly required: Readonly<Record<string, KeyKind>>;
  readonly optional: Readonly<Record<string, KeyKind>>;
  /** The keys that are also flags of the command line, each with its help. */
  readonly flags: Readonly<Record<string, string>>;
  resolve(keys: Keys, z0Ohms: number, refuse: Refuse): Model;
  /** In role order. */
  matrixAt(model: Model, hz: number): Matrix;
  bandsHz(model: Model): number[];
  /** A sweep that shows every band with both of its skirts. */
  sweepHz(model: Model): [startHz: number, stopHz: number];
  /** The design in words, besides its frequencies and impedance. */
  words(model: Model): string[];
  /** The criteria that it is designed to, by their keys in a plan. */
  criteria(keys: Keys): Readonly<Record<string, number | undefined>>;
  /** Where it is not the kind's usual one: the indicator that gives the centre. */
  readonly center?: string;
  /** The indicators that say nothing about it, each with the reason. */
  readonly tooFlat?: Readonly<Record<string, string>>;
}

/** What the circuits of quarter-wave lines at one frequency share. */
export const ONE_BAND = {
  flags: { f0: 'the band, of a part that has one' },
  bandsHz: ({ f0Hz }: { readonly f0Hz: number }): number[] => [f0Hz],
  sweepHz: ({ f0Hz }: { readonly f0Hz: number }): [number, number] => [f0Hz * 0.2, f0Hz * 1.8],
};

export function quarterWaveRad(f0Hz: number, hz: number): number {
  return ((Math.PI / 2) * hz) / f0Hz;
}
