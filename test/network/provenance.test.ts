import { describe, expect, it } from 'vitest';
import { readTouchstone, writeTouchstone, type Network } from '../../src/formats/touchstone.js';
import { tableLines } from '../../src/network/header-table.js';
import { carrying, withApplied, withLines } from '../../src/network/header.js';
import { FIXTURE_ERROR, provenanceOf } from '../../src/network/provenance.js';
import { renormalize } from '../../src/network/transform.js';

function read(text: string): Network {
  return readTouchstone(new TextEncoder().encode(text), 'a.s1p').network;
}

function headed(...lines: string[]): Network {
  return read(`${lines.map((line) => `! ${line}\n`).join('')}# GHz S RI R 50\n1 0.1 0\n2 0.2 0\n`);
}

describe('the record of a header', () => {
  it('is parsed once, and travels with the network', () => {
    const network = headed('Correction: on');
    expect(provenanceOf({ ...network })).toBe(provenanceOf(network));
    expect(provenanceOf(renormalize(network, [75]))).toBe(provenanceOf(network));
    const onThread = structuredClone(network);
    expect(provenanceOf(onThread)).toBe(provenanceOf(onThread));
    expect(provenanceOf(onThread)).toEqual(provenanceOf(network));
  });

  it('follows the comments of a network that a program has built or changed', () => {
    const network = headed('Correction: on');
    const { ports, frequenciesHz, s, referenceOhms, terms } = network;
    const comments = ['Correction: off'];
    const edited = headed('Correction: on');
    (edited.comments as string[])[0] = comments[0];
    const byHand = { ports, frequenciesHz, s, referenceOhms, terms, comments };
    const spread = { ...network, comments };
    for (const own of [byHand, spread, edited, renormalize(spread, [75])]) {
      expect(provenanceOf(own).origin.correction).toBe('off');
      expect(writeTouchstone(own)).toMatch(/Correction: off/);
    }
  });

  it('survives a file', () => {
    const error = {
      frequenciesHz: Float64Array.of(1e9, 2e9),
      impedance: [0.01, 0.02],
      mismatch: [0.03, 0.04],
      levelNepers: [0.05, 0.06],
      phaseRad: [0.07, 0.08],
    };
    const doubt = {
      code: 'not-passive',
      message: 'It has gain.',
      rangesHz: [
        [1, 2],
        [4, 5],
      ],
    } as const;
    const shifted = headed('Applied format: 2', 'Applied analyzer port extension: 50 ps');
    expect(provenanceOf(shifted).planeShift).toBe('port extension (50 ps)');
    const removed = withApplied(carrying(shifted, [doubt]), 'fixture', 'a 2x-thru');
    const text = writeTouchstone(withLines(removed, tableLines(FIXTURE_ERROR, error)));
    expect(provenanceOf(read(text))).toMatchObject({
      applied: { fixture: 'a 2x-thru', calibration: null },
      planeShift: null,
      carriedWarnings: [doubt],
      fixtureError: error,
    });
  });

  it('lets a file with a damaged table be opened', () => {
    expect(provenanceOf(headed('Applied fixture error: 1e9 0.01')).fixtureError).toBe('damaged');
  });
});
