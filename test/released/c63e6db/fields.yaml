# Written by record.js from the build of c63e6db. Never edit it.
design: schemaVersion:number, thetaDegrees:number, z0e1:number, z0o1:number, z0e2:number, z0o2:number, bands:object[], warnings:array, board?:object
design.bands[]: designHz:number, centerHz:number, shiftPercent:number, shiftsPercent:object, peakCouplingDb:number, lobe:object, passband:object, partialPassband:null, notJudged:array, otherStretches:array, atCenter:object, worst:object, deviation:object, reasons:object, misses:array, ownLevel:null, center:string, criteria:object, limits:object, coverage:string, tooFewPoints:boolean, shapeChanged:boolean, noise:object, uncertainty:null, modelPassband:object, model:object, overlays:array
design.bands[].shiftsPercent: coupling:number, match:number, isolation:number, passband:number
design.bands[].lobe: lowHz:number, highHz:number
design.bands[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
design.bands[].atCenter: frequencyHz:number, couplingDb:number, insertionLossDb:number, returnLossDb:number, isolationDb:number, directivityDb:number, phaseDegrees:number
design.bands[].worst: over:string, rangeHz:number[], couplingDb:object, insertionLossDb:object, returnLossDb:object, isolationDb:object, directivityDb:object, phaseDegrees:object
design.bands[].worst.couplingDb: value:number, frequencyHz:number
design.bands[].worst.insertionLossDb: value:number, frequencyHz:number
design.bands[].worst.returnLossDb: value:number, frequencyHz:number
design.bands[].worst.isolationDb: value:number, frequencyHz:number
design.bands[].worst.directivityDb: value:number, frequencyHz:number
design.bands[].worst.phaseDegrees: value:number, frequencyHz:number
design.bands[].deviation: rangeHz:number[], points:number, s21Db:object, s31Db:object, phaseDegrees:object, s11Linear:object, s41Linear:object
design.bands[].deviation.s21Db: rms:number, worst:number, worstHz:number
design.bands[].deviation.s31Db: rms:number, worst:number, worstHz:number
design.bands[].deviation.phaseDegrees: rms:number, worst:number, worstHz:number
design.bands[].deviation.s11Linear: rms:number, worst:number, worstHz:number
design.bands[].deviation.s41Linear: rms:number, worst:number, worstHz:number
design.bands[].criteria: couplingDb:number, couplingToleranceDb:number, returnLossDb:number, isolationDb:number, phaseDegrees:number, phaseToleranceDegrees:number
design.bands[].limits: maxShiftPercent?:number, minBandwidthPercent?:number, cover?:number[], range?:number[]
design.bands[].noise: shiftPercent:number, lowEdgeHz:number, highEdgeHz:number, mayHideFault:boolean
design.bands[].modelPassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
design.bands[].model: designHz:number, centerHz:number, shiftPercent:number, shiftsPercent:object, peakCouplingDb:number, lobe:object, passband:object, partialPassband:null, notJudged:array, otherStretches:array, atCenter:object, worst:object, deviation:object, reasons:object
design.bands[].model.shiftsPercent: coupling:number, match:number, isolation:number, passband:number
design.bands[].model.lobe: lowHz:number, highHz:number
design.bands[].model.passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
design.bands[].model.atCenter: frequencyHz:number, couplingDb:number, insertionLossDb:number, returnLossDb:number, isolationDb:number, directivityDb:number, phaseDegrees:number
design.bands[].model.worst: over:string, rangeHz:number[], couplingDb:object, insertionLossDb:object, returnLossDb:object, isolationDb:object, directivityDb:object, phaseDegrees:object
design.bands[].model.worst.couplingDb: value:number, frequencyHz:number
design.bands[].model.worst.insertionLossDb: value:number, frequencyHz:number
design.bands[].model.worst.returnLossDb: value:number, frequencyHz:number
design.bands[].model.worst.isolationDb: value:number, frequencyHz:number
design.bands[].model.worst.directivityDb: value:number, frequencyHz:number
design.bands[].model.worst.phaseDegrees: value:number, frequencyHz:number
design.bands[].model.deviation: rangeHz:number[], points:number, s21Db:object, s31Db:object, phaseDegrees:object, s11Linear:object, s41Linear:object
design.bands[].model.deviation.s21Db: rms:number, worst:number, worstHz:number
design.bands[].model.deviation.s31Db: rms:number, worst:number, worstHz:number
design.bands[].model.deviation.phaseDegrees: rms:number, worst:number, worstHz:number
design.bands[].model.deviation.s11Linear: rms:number, worst:number, worstHz:number
design.bands[].model.deviation.s41Linear: rms:number, worst:number, worstHz:number
design.board: epsR:number, height:number, thickness:number, L1:number, L2:number, W1:number, W2:number, G1:number, G2:number, feedWidth:number
capture: schemaVersion:number, file:string, link:string, ports:number, points:number, startHz:number, stopHz:number, referenceOhms:number[], unmeasured:array, origin:object, warnings:array
capture.origin: simulated:boolean, instrument:string, correction:string, calibration:string, measuredAt:string
doctor: schemaVersion:number, link:string, identity:object, ports:number, traceLimit:number, correction:string, calibration:string, applied:null, sweep:object, commands:object[], error:null, warnings:array, report:null|string
doctor.identity: text:string, maker:string, model:string, serial:string, firmware:string, simulated:boolean
doctor.sweep: startHz:number, stopHz:number, points:number
doctor.commands[]: command:string, needed:boolean, status:string, reply:null|string
simulate: schemaVersion:number, model:string, resources:string[], warnings:array
bench: schemaVersion:number, url:string, warnings:array
inspect: schemaVersion:number, ports:number, points:number, startHz:number, stopHz:number, referenceOhms:number[], unmeasured:string[], magnitudeOnly:array, origin:object, choices:string[], quality:object, comments:string[], atHz:number, interpolated:boolean, s:array[]|number[][][], sDb:array[]|number[][], warnings:object[]
inspect.origin: simulated:boolean, instrument:null, correction:string, calibration:null|string, measuredAt:null
inspect.quality: passivityPercent:null|number, reciprocityPercent:null|number, causalityPercent:null|number, reason:null|string
inspect.warnings[]: code:string, message:string
convert: schemaVersion:number, file:string, ports:number, points:number, startHz:number, stopHz:number, referenceOhms:number[], warnings:array
compare: schemaVersion:number, files:object[], plan:object, origin:object, sweep:object, alignment:object, overlays:object[], bands:object[], ranges:object[], terms:object[], warnings:object[]
compare.files[]: path:string, sha256:string
compare.plan: name:string, part:string, model:string, modelKind:string, uncertainty:null|object
compare.origin: simulated:boolean, instrument:null|string, correction:string, calibration:null|string, measuredAt:null|string
compare.sweep: startHz:number, stopHz:number, points:number
compare.alignment: calibration:null, fixture:null|string, fixtureDelaysSeconds:number[], files:object[], ports:number[], fileReferenceOhms:number[], referenceOhms:number, portExtensionSeconds:number[], portExtensionEstimated:boolean
compare.overlays[]: name:string, simulated:boolean, ports:number[]
compare.bands[]: designHz:number, centerHz:null|number, shiftPercent:null|number, shiftsPercent:object, peakCouplingDb:null|number, lobe:null|object, passband:null|object, partialPassband:null, notJudged:array, otherStretches:array, atCenter:object, worst:object, deviation:object, reasons:object, misses:object[], ownLevel:null|object, center:string, criteria:object, limits:object, coverage:string, tooFewPoints:boolean, shapeChanged:boolean, noise:object, uncertainty:null|object, modelPassband:null|object, model:object, overlays:object[]
compare.bands[].shiftsPercent: coupling?:null|number, match?:null|number, isolation?:null|number, passband:null|number
compare.bands[].lobe: lowHz:number, highHz:number
compare.bands[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.bands[].atCenter: frequencyHz:number, couplingDb?:null|number, insertionLossDb?:null|number, returnLossDb:null|number, isolationDb?:null|number, directivityDb?:null|number, phaseDegrees?:null|number, split1Db?:number, split2Db?:number, amplitudeBalanceDb?:number, vswr?:number, groupDelayNs?:number
compare.bands[].worst: over:string, rangeHz:number[], couplingDb?:null|object, insertionLossDb?:null|object, returnLossDb:null|object, isolationDb?:null|object, directivityDb?:null|object, phaseDegrees?:null|object, split1Db?:object, split2Db?:object, amplitudeBalanceDb?:object, vswr?:object, groupDelayNs?:object
compare.bands[].worst.couplingDb: value:number, frequencyHz:number
compare.bands[].worst.insertionLossDb: value:number, frequencyHz:number
compare.bands[].worst.returnLossDb: value:number, frequencyHz:number
compare.bands[].worst.isolationDb: value:number, frequencyHz:number
compare.bands[].worst.directivityDb: value:number, frequencyHz:number
compare.bands[].worst.phaseDegrees: value:number, frequencyHz:number
compare.bands[].deviation: rangeHz:number[], points:number, s21Db?:null|object, s31Db?:null|object, phaseDegrees?:null|object, s11Linear:null|object, s41Linear?:null|object, s32Linear?:object, groupDelayNs?:null
compare.bands[].deviation.s21Db: rms:number, worst:number, worstHz:number
compare.bands[].deviation.s31Db: rms:number, worst:number, worstHz:number
compare.bands[].deviation.phaseDegrees: rms:number, worst:number, worstHz:number
compare.bands[].deviation.s11Linear: rms:number, worst:number, worstHz:number
compare.bands[].deviation.s41Linear: rms:number, worst:number, worstHz:number
compare.bands[].criteria: couplingDb?:number, couplingToleranceDb?:number, returnLossDb?:number, isolationDb?:number, phaseDegrees?:number, phaseToleranceDegrees?:number, amplitudeBalanceDb?:number, dropDb?:number
compare.bands[].limits: maxShiftPercent?:number, minBandwidthPercent?:number, cover?:number[], range?:number[], minIsolation?:number, minCoupling?:number, maxCoupling?:number, maxInsertionLoss?:number, minReturnLoss?:number, minDirectivity?:number, maxFlatness?:number, maxPhaseError?:number
compare.bands[].noise: shiftPercent:number, lowEdgeHz:number, highEdgeHz:number, mayHideFault:boolean
compare.bands[].modelPassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.bands[].model: designHz:number, centerHz:number, shiftPercent:number, shiftsPercent:object, peakCouplingDb:null|number, lobe:null|object, passband:null|object, partialPassband:null, notJudged:array, otherStretches:array, atCenter:object, worst:object, deviation:object, reasons:object
compare.bands[].model.shiftsPercent: coupling?:null|number, match?:null|number, isolation?:null|number, passband:number
compare.bands[].model.lobe: lowHz:number, highHz:number
compare.bands[].model.passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.bands[].model.atCenter: frequencyHz:number, couplingDb?:number, insertionLossDb?:null|number, returnLossDb:null|number, isolationDb?:number, directivityDb?:number, phaseDegrees?:number, split1Db?:number, split2Db?:number, amplitudeBalanceDb?:number, vswr?:null, groupDelayNs?:null
compare.bands[].model.worst: over:string, rangeHz:number[], couplingDb?:object, insertionLossDb?:null|object, returnLossDb:null|object, isolationDb?:object, directivityDb?:object, phaseDegrees?:object, split1Db?:object, split2Db?:object, amplitudeBalanceDb?:object, vswr?:null, groupDelayNs?:null
compare.bands[].model.worst.couplingDb: value:number, frequencyHz:number
compare.bands[].model.worst.insertionLossDb: value:number, frequencyHz:number
compare.bands[].model.worst.returnLossDb: value:number, frequencyHz:number
compare.bands[].model.worst.isolationDb: value:number, frequencyHz:number
compare.bands[].model.worst.directivityDb: value:number, frequencyHz:number
compare.bands[].model.worst.phaseDegrees: value:number, frequencyHz:number
compare.bands[].model.deviation: rangeHz:number[], points:number, s21Db?:null|object, s31Db?:null|object, phaseDegrees?:null|object, s11Linear:null|object, s41Linear?:null|object, s32Linear?:object, groupDelayNs?:null
compare.bands[].model.deviation.s21Db: rms:number, worst:number, worstHz:number
compare.bands[].model.deviation.s31Db: rms:number, worst:number, worstHz:number
compare.bands[].model.deviation.phaseDegrees: rms:number, worst:number, worstHz:number
compare.bands[].model.deviation.s11Linear: rms:number, worst:number, worstHz:number
compare.bands[].model.deviation.s41Linear: rms:number, worst:number, worstHz:number
compare.bands[].overlays[]: designHz:number, centerHz:number, shiftPercent:number, shiftsPercent:object, peakCouplingDb:number, lobe:object, passband:null|object, partialPassband:null, notJudged:array, otherStretches:array, atCenter:object, worst:object, deviation:object, reasons:object
compare.bands[].overlays[].shiftsPercent: coupling:number, match:number, isolation:null|number, passband:null|number
compare.bands[].overlays[].lobe: lowHz:number, highHz:number
compare.bands[].overlays[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.bands[].overlays[].atCenter: frequencyHz:number, couplingDb:number, insertionLossDb:number, returnLossDb:number, isolationDb:number, directivityDb:number, phaseDegrees:number
compare.bands[].overlays[].worst: over:string, rangeHz:number[], couplingDb:object, insertionLossDb:object, returnLossDb:object, isolationDb:object, directivityDb:object, phaseDegrees:object
compare.bands[].overlays[].worst.couplingDb: value:number, frequencyHz:number
compare.bands[].overlays[].worst.insertionLossDb: value:number, frequencyHz:number
compare.bands[].overlays[].worst.returnLossDb: value:number, frequencyHz:number
compare.bands[].overlays[].worst.isolationDb: value:number, frequencyHz:number
compare.bands[].overlays[].worst.directivityDb: value:number, frequencyHz:number
compare.bands[].overlays[].worst.phaseDegrees: value:number, frequencyHz:number
compare.bands[].overlays[].deviation: rangeHz:number[], points:number, s21Db:object, s31Db:object, phaseDegrees:object, s11Linear:object, s41Linear:object
compare.bands[].overlays[].deviation.s21Db: rms:number, worst:number, worstHz:number
compare.bands[].overlays[].deviation.s31Db: rms:number, worst:number, worstHz:number
compare.bands[].overlays[].deviation.phaseDegrees: rms:number, worst:number, worstHz:number
compare.bands[].overlays[].deviation.s11Linear: rms:number, worst:number, worstHz:number
compare.bands[].overlays[].deviation.s41Linear: rms:number, worst:number, worstHz:number
compare.bands[].misses[]: criterion:string, name:string, unit:string, value:number, frequencyHz:number, min:number, max:null|number, missedBy:number
compare.bands[].ownLevel: criterion:string, nominalDb:number, toleranceDb:number, passband:object
compare.bands[].ownLevel.passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.warnings[]: code:string, message:string
compare.terms[]: term:string, vector:object, linear:object, db:object, degrees:object
compare.terms[].vector: rms:number, worst:number, worstHz:number
compare.terms[].linear: rms:number, worst:number, worstHz:number
compare.terms[].db: rms:number, worst:number, worstHz:number
compare.terms[].degrees: rms:number, worst:number, worstHz:number
test: schemaVersion:number, verdict:string, plan:string, record:object, decisionRule:string, summary:object, earlierAttempts:array, voided:array, warnings:object[], units:object[]
test.record: company?:string, partNumber?:string, lot?:string, station?:string, operator?:string, notes?:string, revision?:string
test.summary: count:number, verdicts:object, yieldPercent:number, causes:object[], order:string, figures:object[]
test.summary.verdicts: pass:number, fail:number, inconclusive:number, error:number
test.summary.figures[]: id:string, name:string, unit:string, bound:string, limit:null|number, count:number, mean:number, standardDeviation:null|number, cpk:null, drift:null, outliers:array
test.warnings[]: code:string, message:string
test.units[]: name:string, verdict:string, bands:object[], checks:object[], warnings:object[], origin:null|object, attempt:null|number, file:string, record:object, error?:object, set?:object
test.units[].bands[]: designHz:number, centerHz:null|number, shiftPercent:null|number, peakCouplingDb:null|number, passband:object, modelPassband:null|object, coverage:string, tooFewPoints:boolean, shapeChanged:boolean, noise:object, uncertainty:null|object, reasons:object
test.units[].bands[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
test.units[].bands[].modelPassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
test.units[].bands[].noise: shiftPercent:number, lowEdgeHz:number, highEdgeHz:number, mayHideFault:boolean
test.units[].checks[]: id:string, name:string, unit:string, bound:string, verdict:string, value:null|number, limit:null|number, margin:null|number, interval:null|number[], frequencyHz:null|number, reason:null|string, term?:string
test.units[].origin: simulated:boolean, instrument:null|string, correction:string, calibration:null|string, measuredAt:null|string
test.units[].record: company?:string, partNumber?:string, lot?:string, station?:string, operator?:string, notes?:string, revision?:string
test.units[].bands[].uncertainty: includesFixture:boolean, shiftPercent:number, peakCouplingDb:null|number, certainPassband:object, possiblePassband:object
test.units[].bands[].uncertainty.certainPassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
test.units[].bands[].uncertainty.possiblePassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
test.summary.causes[]: name:string, verdict:string, count:number
test.units[].warnings[]: code:string, message:string
simulate-lot: schemaVersion:number, simulated:boolean, units:object[], warnings:array
simulate-lot.units[]: file:string, defect:null, stretchPercent:number
diagnose: schemaVersion:number, files:object[], origin:object, outcome:string, reason:null, causes:object[], detectable:null, boardFit:object, remedy:object, electrical:object, launches:null, permittivity:null, bands:object[], bareBands:null, warnings:object[]
diagnose.files[]: path:string, sha256:string
diagnose.origin: simulated:boolean, instrument:null, correction:string, calibration:null, measuredAt:null
diagnose.causes[]: parameter:string, nominal:number, estimate:number, uncertainty:number, standing:string, explainedPercent:number, togetherWith:array, confusedWith:array
diagnose.boardFit: against:string, deviation:number, residual:number, explainedPercent:number
diagnose.remedy: assumes:string[], changes:object[], predicted:object[], target:object[]
diagnose.remedy.changes[]: parameter:string, from:number, to:number
diagnose.remedy.predicted[]: designHz:number, centerHz:number, shiftPercent:number, peakCouplingDb:number, passband:object
diagnose.remedy.predicted[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
diagnose.remedy.target[]: designHz:number, centerHz:number, shiftPercent:number, peakCouplingDb:number, passband:object
diagnose.remedy.target[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
diagnose.electrical: z0e1:object, z0o1:object, z0e2:object, z0o2:object, theta1Degrees:object, theta2Degrees:object, modeSpeedRatio:object, lossDbPerWavelength:object, feedLossDb:object, feedDelaysSeconds:object[], residual:number
diagnose.electrical.z0e1: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.z0o1: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.z0e2: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.z0o2: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.theta1Degrees: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.theta2Degrees: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.modeSpeedRatio: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.lossDbPerWavelength: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.feedLossDb: nominal:number, estimate:number, uncertainty:number
diagnose.electrical.feedDelaysSeconds[]: nominal:number, estimate:number, uncertainty:number
diagnose.bands[]: designHz:number, centerHz:number, shiftPercent:number, peakCouplingDb:number, passband:object
diagnose.bands[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
error: schemaVersion:number, error:object, warnings:array
error.error: code:string, message:string
test.units[].error: code:string, message:string
library-08c8974.mjs: network:object, sources:object[], bands:object[], verdict:string, lot:object, saved:object, causes:object[], error:object
library-08c8974.mjs.network: ports:number, points:number, referenceOhms:number[], comments:string[], terms:string[], s:number[]
library-08c8974.mjs.sources[]: path:string, sha256:string
library-08c8974.mjs.bands[]: centerHz:number, shiftPercent:number, passband:object
library-08c8974.mjs.bands[].passband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
library-08c8974.mjs.lot: verdict:string
library-08c8974.mjs.saved: file:string, attempt:number
library-08c8974.mjs.causes[]: parameter:string, nominal:number, estimate:number, uncertainty:number, standing:string, explainedPercent:number, togetherWith:array, confusedWith:array
library-08c8974.mjs.error: code:string
plot: schemaVersion:number, files:object[], written:string[], panels:string[], markers:object[], warnings:object[]
plot.files[]: path:string, sha256:string
plot.markers[]: frequencyHz:number, label:string, panel:string, term:string, unit:string, value:number
plot.warnings[]: code:string, message:string
init: schemaVersion:number, file:null|string, part:string, ports:object, model:object, bandsHz:number[], reason:string, plan:string, warnings:array
init.ports: input:number, output1?:number, output2?:number, through?:number, coupled?:number, isolated?:number
init.model: type:string, f0:number, coupling?:number
compare.ranges[]: rangeHz:number[], levels:object
compare.ranges[].levels: insertionLossDb:object, returnLossDb:object
compare.ranges[].levels.insertionLossDb: min:object, max:object
compare.ranges[].levels.insertionLossDb.min: value:number, frequencyHz:number
compare.ranges[].levels.insertionLossDb.max: value:number, frequencyHz:number
compare.ranges[].levels.returnLossDb: min:object, max:object
compare.ranges[].levels.returnLossDb.min: value:number, frequencyHz:number
compare.ranges[].levels.returnLossDb.max: value:number, frequencyHz:number
compare.plan.uncertainty: magnitudeDb:number, phaseDegrees:number, directivityDb:number
compare.bands[].uncertainty: includesFixture:boolean, shiftPercent:null|number, peakCouplingDb:null|number, certainPassband:null|object, possiblePassband:null|object
compare.bands[].worst.split1Db: value:number, frequencyHz:number
compare.bands[].worst.split2Db: value:number, frequencyHz:number
compare.bands[].worst.amplitudeBalanceDb: value:number, frequencyHz:number
compare.bands[].deviation.s32Linear: rms:number, worst:number, worstHz:number
compare.bands[].model.worst.split1Db: value:number, frequencyHz:number
compare.bands[].model.worst.split2Db: value:number, frequencyHz:number
compare.bands[].model.worst.amplitudeBalanceDb: value:number, frequencyHz:number
compare.bands[].model.deviation.s32Linear: rms:number, worst:number, worstHz:number
compare.bands[].worst.vswr: value:number, frequencyHz:number
compare.bands[].worst.groupDelayNs: value:number, frequencyHz:number
compare.alignment.files[]: path:string, sha256:string
compare.bands[].uncertainty.certainPassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
compare.bands[].uncertainty.possiblePassband: lowHz:number, highHz:number, lowLimitedBy:string, highLimitedBy:string, bandwidthPercent:number
calibrate: schemaVersion:number, file?:string, ports?:number, points?:number, startHz?:number, stopHz?:number, referenceOhms?:number[], unmeasured?:array, origin:object, files?:object[], calibration:null|string, idleLoads?:boolean, warnings:object[], plan?:string, standards?:object
calibrate.origin: simulated:boolean, instrument:null|string, correction:string, calibration:null|string, measuredAt:null|string
calibrate.files[]: path:string, sha256:string
calibrate.warnings[]: code:string, message:string, rangesHz:number[][]
calibrate.standards: short:string, open:string, load:string, thru:string
deembed: schemaVersion:number, file:string, ports:number, points:number, startHz:number, stopHz:number, referenceOhms:number[], unmeasured:array, origin:object, files:object[], fixture:object, warnings:array
deembed.origin: simulated:boolean, instrument:null, correction:string, calibration:null|string, measuredAt:null
deembed.files[]: path:string, sha256:string
deembed.fixture: method:string, description:string, delaysSeconds:number[], line:null|object
deembed.fixture.line: frequenciesHz:number[], epsEff:number[], lossDbPerMetre:number[], illConditionedHz:array, impedanceOhms:number
test.units[].set: name:string, files:string[]
diagnose.warnings[]: code:string, message:string
library-c63e6db.mjs: levelDb:number, thetaDegrees:number, z0e1:number, z0o1:number, z0e2:number, z0o2:number
