import { parallelLimits } from './limits';
import type { Part } from './part';
import { RTC_62421, RTC_62423 } from './rtc-62421';

export const RTC_72421: Part = {
  ...RTC_62421,
  name: 'RTC-72421',
  datasheet: 'RTC-72421',
  limits: parallelLimits({
    tC1S: [1000, 'tsu(CS1)'],
    tC1H: [1000, 'th(CS1)'],
    tAW: [50, 'tsu(A-W)'],
    tWA: [10, 'th(W-A)'],
    tAR: [50, 'tsu(A-R)'],
    tRA: [10, 'th(R-A)'],
    'tAW-ALE': [80, 'tw(ALE)'],
    tAS: [50, 'tsu(A-ALE)'],
    tAH: [50, 'th(ALE-A)'],
    tALW: [0, 'tsu(ALE-W)'],
    tALR: [0, 'tsu(ALE-R)'],
    tWAL: [50, 'tsu(W-ALE)'],
    tRAL: [50, 'tsu(R-ALE)'],
    tWW: [120, 'tw(W)'],
    tDS: [80, 'tsu(D-W)'],
    tDH: [10, 'th(W-D)'],
    tRCV: [200, 'trec(R/W)'],
    tRD: [120, 'tPZV(R-Q)'],
    tDR: [70, 'tPVZ(R-Q)'],
    tCDR: 2000,
    tR: 2000,
  }),
  behaviour: {
    ...RTC_62421.behaviour,
    hourModeTaken: 'at-once',
    adjustMaxNs: 76_300,
    unclearedTicks: 128,
    holdRetryNs: undefined,
    digitsSettleNs: undefined,
    startUpNs: undefined,
  },
  supply: {
    ...RTC_62421.supply,
    currents: [
      { volts: 2, typicalUa: 0.9, maxUa: 5 },
      { volts: 5, typicalUa: 1, maxUa: 10 },
    ],
  },
  crystal: {
    ...RTC_62421.crystal,
    operatingCelsius: { min: -10, max: 70 },
    temperatureLimits: RTC_62421.crystal.temperatureLimits.slice(0, 1),
  },
};

export const RTC_72423: Part = {
  ...RTC_72421,
  name: 'RTC-72423',
  packages: ['SOP24'],
  crystal: { ...RTC_62423.crystal, temperatureLimits: RTC_62423.crystal.temperatureLimits.slice(1) },
};
