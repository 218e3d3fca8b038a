import type { Model } from "../problem.js";
import { box, ranges, sum } from "../problems/shapes.js";

// The g problems are numbered as in the CEC 2006 set (Liang et al.), whose equalities hold within 1e-4.

export const g01: Model = {
  variables: [...box(9, 0, 1), ...box(3, 0, 100), ...box(1, 0, 1)],
  evaluate: (x) => ({
    objectives: [sum(x, (value, i) => (i < 4 ? 5 * value - 5 * value * value : -value))],
    inequalities: [
      2 * x[0] + 2 * x[1] + x[9] + x[10] - 10,
      2 * x[0] + 2 * x[2] + x[9] + x[11] - 10,
      2 * x[1] + 2 * x[2] + x[10] + x[11] - 10,
      ...[0, 1, 2].map((i) => x[9 + i] - 8 * x[i]),
      ...[0, 1, 2].map((i) => x[9 + i] - 2 * x[3 + 2 * i] - x[4 + 2 * i]),
    ],
  }),
  best: { value: -15, x: [1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 3, 3, 1] },
};

export const g06: Model = {
  variables: ranges([13, 100], [0, 100]),
  evaluate: ([a, b]) => ({
    objectives: [(a - 10) ** 3 + (b - 20) ** 3],
    inequalities: [100 - (a - 5) ** 2 - (b - 5) ** 2, (a - 6) ** 2 + (b - 5) ** 2 - 82.81],
  }),
  best: { value: -6961.813876, x: [14.095, 0.84296078921548] },
};

export const g07: Model = {
  variables: box(10, -10, 10),
  evaluate([a, b, c, d, e, f, g, h, i, j]) {
    const first = a * a + b * b + a * b - 14 * a - 16 * b + (c - 10) ** 2 + 4 * (d - 5) ** 2 + (e - 3) ** 2;
    const second = 2 * (f - 1) ** 2 + 5 * g * g + 7 * (h - 11) ** 2 + 2 * (i - 10) ** 2 + (j - 7) ** 2;
    return {
      objectives: [first + second + 45],
      inequalities: [
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c * c - 7 * d - 120,
        5 * a * a + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        a * a + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
        0.5 * (a - 8) ** 2 + 2 * (b - 4) ** 2 + 3 * e * e - f - 30,
        -3 * a + 6 * b + 12 * (i - 8) ** 2 - 7 * j,
      ],
    };
  },
  best: {
    value: 24.306209,
    x: [
      2.171996341, 2.363683042, 8.773925739, 5.095984437, 0.990654757, 1.430573929, 1.321644154, 9.828725765,
      8.280091589, 8.375926648,
    ],
  },
};

export const g11: Model = {
  variables: box(2, -1, 1),
  evaluate: ([a, b]) => ({ objectives: [a * a + (b - 1) ** 2], equalities: [b - a * a] }),
  tolerance: 1e-4,
  best: { value: 0.7499, x: [0.70703607, 0.5] },
};

export const g13: Model = {
  variables: [...box(2, -2.3, 2.3), ...box(3, -3.2, 3.2)],
  evaluate: ([a, b, c, d, e]) => ({
    objectives: [Math.exp(a * b * c * d * e)],
    equalities: [a * a + b * b + c * c + d * d + e * e - 10, b * c - 5 * d * e, a ** 3 + b ** 3 + 1],
  }),
  tolerance: 1e-4,
  best: { value: 0.053941514, x: [-1.71714224, 1.59572124, 1.827250241, -0.763659882, -0.763659867] },
};

export const weldedBeam: Model = {
  variables: ranges([0.1, 2], [0.1, 10], [0.1, 10], [0.1, 2]),
  evaluate([weld, length, height, width]) {
    const direct = 6000 / (Math.SQRT2 * weld * length);
    const radius = Math.hypot(length, weld + height) / 2;
    const inertia = 2 * Math.SQRT2 * weld * length * (length ** 2 / 12 + (weld + height) ** 2 / 4);
    const torsion = (6000 * (14 + length / 2) * radius) / inertia;
    const shear = Math.sqrt(direct ** 2 + (direct * torsion * length) / radius + torsion ** 2);
    const buckling =
      ((4.013 * 30e6 * height * width ** 3) / 6 / 196) * (1 - (height / 28) * Math.sqrt(30 / 48));
    const bar = 0.04811 * height * width * (14 + length);
    return {
      objectives: [1.10471 * weld ** 2 * length + bar],
      inequalities: [
        shear - 13_600,
        504_000 / (width * height ** 2) - 30_000,
        weld - width,
        0.10471 * weld ** 2 + bar - 5,
        0.125 - weld,
        2.1952 / (width * height ** 3) - 0.25,
        6000 - buckling,
      ],
    };
  },
  best: { value: 1.7248523, x: [0.2057296398, 3.4704886656, 9.0366239104, 0.2057296398] },
};

export const pressureVessel: Model = {
  variables: [...box(2, 0.0625, 6.1875, 0.0625), ...box(2, 10, 200)],
  evaluate: ([shell, head, radius, length]) => ({
    objectives: [
      0.6224 * shell * radius * length +
        1.7781 * head * radius ** 2 +
        shell ** 2 * (3.1661 * length + 19.84 * radius),
    ],
    inequalities: [
      0.0193 * radius - shell,
      0.00954 * radius - head,
      1_296_000 - Math.PI * radius ** 2 * (length + (4 * radius) / 3),
    ],
  }),
  best: { value: 6059.714335, x: [0.8125, 0.4375, 42.0984455958549, 176.6365958424394] },
};
