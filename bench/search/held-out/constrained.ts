import type { Model } from "../problem.js";
import { box, ranges } from "../problems/shapes.js";

// The g problems are numbered as in the CEC 2006 set (Liang et al.), whose equalities hold within 1e-4.

export const g04: Model = {
  variables: [...ranges([78, 102], [33, 45]), ...box(3, 27, 45)],
  evaluate([a, b, c, d, e]) {
    const u = 85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e;
    const v = 80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c * c;
    const w = 9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d;
    return {
      objectives: [5.3578547 * c * c + 0.8356891 * a * e + 37.293239 * a - 40_792.141],
      inequalities: [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w],
    };
  },
  best: { value: -30_665.538672, x: [78, 33, 29.995256026, 45, 36.775812906] },
};

export const g05: Model = {
  variables: [...box(2, 0, 1200), ...box(2, -0.55, 0.55)],
  evaluate([a, b, c, d]) {
    const flow = (angle: number) => 1000 * Math.sin(angle - 0.25);
    return {
      objectives: [3 * a + 1e-6 * a ** 3 + 2 * b + (2e-6 / 3) * b ** 3],
      inequalities: [c - d - 0.55, d - c - 0.55],
      equalities: [
        flow(-c) + flow(-d) + 894.8 - a,
        flow(c) + flow(c - d) + 894.8 - b,
        flow(d) + flow(d - c) + 1294.8,
      ],
    };
  },
  tolerance: 1e-4,
  best: { value: 5126.496714, x: [679.945148297029, 1026.06697600005, 0.11887636909441, -0.39623348521518] },
};

export const g09: Model = {
  variables: box(7, -10, 10),
  evaluate([a, b, c, d, e, f, g]) {
    const first = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c ** 4 + 3 * (d - 11) ** 2 + 10 * e ** 6;
    return {
      objectives: [first + 7 * f * f + g ** 4 - 4 * f * g - 10 * f - 8 * g],
      inequalities: [
        2 * a * a + 3 * b ** 4 + c + 4 * d * d + 5 * e - 127,
        7 * a + 3 * b + 10 * c * c + d - e - 282,
        23 * a + b * b + 6 * f * f - 8 * g - 196,
        4 * a * a + b * b - 3 * a * b + 2 * c * c + 5 * f - 11 * g,
      ],
    };
  },
  best: {
    value: 680.630057,
    x: [2.330499351, 1.951372368, -0.4775414, 4.365726249, -0.624486959, 1.038130994, 1.594226678],
  },
};

export const g10: Model = {
  variables: [...box(1, 100, 10_000), ...box(2, 1000, 10_000), ...box(5, 10, 1000)],
  evaluate: ([a, b, c, d, e, f, g, h]) => ({
    objectives: [a + b + c],
    inequalities: [
      0.0025 * (d + f) - 1,
      0.0025 * (e + g - d) - 1,
      0.01 * (h - e) - 1,
      833.33252 * d + 100 * a - a * f - 83_333.333,
      1250 * (e - d) + b * (d - g),
      1_250_000 + c * (e - h) - 2500 * e,
    ],
  }),
  best: {
    value: 7049.248021,
    x: [
      579.30668501798, 1359.97067807936, 5109.97065743133, 182.017699630615, 295.601173702747,
      217.982300369385, 286.416525927869, 395.601173702747,
    ],
  },
};

export const spring: Model = {
  variables: ranges([0.05, 2], [0.25, 1.3], [2, 15]),
  evaluate: ([wire, coil, turns]) => ({
    objectives: [(turns + 2) * coil * wire ** 2],
    inequalities: [
      1 - (coil ** 3 * turns) / (71_785 * wire ** 4),
      (4 * coil ** 2 - wire * coil) / (12_566 * (coil * wire ** 3 - wire ** 4)) + 1 / (5108 * wire ** 2) - 1,
      1 - (140.45 * wire) / (coil ** 2 * turns),
      (wire + coil) / 1.5 - 1,
    ],
  }),
  best: { value: 0.012665233, x: [0.051689061, 0.356717736, 11.288966] },
};

export const speedReducer: Model = {
  variables: ranges([2.6, 3.6], [0.7, 0.8], [17, 28, 1], [7.3, 8.3], [7.8, 8.3], [2.9, 3.9], [5, 5.5]),
  evaluate([face, pitch, teeth, span1, span2, shaft1, shaft2]) {
    const gears = 0.7854 * face * pitch ** 2 * (3.3333 * teeth ** 2 + 14.9334 * teeth - 43.0934);
    const shaft = (span: number, d: number) => d * d * (7.4777 * d + 0.7854 * span - 1.508 * face);
    const pinion = pitch * teeth;
    return {
      objectives: [gears + shaft(span1, shaft1) + shaft(span2, shaft2)],
      inequalities: [
        27 / (face * pitch * pinion),
        397.5 / (face * pinion ** 2),
        (1.93 * span1 ** 3) / (pinion * shaft1 ** 4),
        (1.93 * span2 ** 3) / (pinion * shaft2 ** 4),
        Math.sqrt(((745 * span1) / pinion) ** 2 + 16.9e6) / (110 * shaft1 ** 3),
        Math.sqrt(((745 * span2) / pinion) ** 2 + 157.5e6) / (85 * shaft2 ** 3),
        pinion / 40,
        (5 * pitch) / face,
        face / (12 * pitch),
        (1.5 * shaft1 + 1.9) / span1,
        (1.1 * shaft2 + 1.9) / span2,
      ].map((ratio) => ratio - 1),
    };
  },
  best: { value: 2996.348165, x: [3.5, 0.7, 17, 7.3, 7.8, 3.350214666, 5.28668323] },
};
