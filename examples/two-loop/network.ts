import { EN, type Epanet } from "./epanet.ts";

const UNBALANCED = 1;

export interface Pipe {
  readonly id: string;
  readonly length: number;
}

interface Link {
  readonly index: number;
  readonly type: number;
  readonly ends: readonly number[];
}

/** A water network whose pipes can be resized. Every figure is in the model's own units. */
export class Network {
  /** Inches and feet if true, millimetres and metres if not. */
  readonly usUnits: boolean;
  readonly pipes: readonly Pipe[];
  readonly junctionIds: readonly string[];
  /** Whether the flows last solved met the model's accuracy. */
  converged = false;
  private readonly links: readonly Link[];
  private readonly pipeLinks: readonly Link[];
  private readonly pipesAtJunction: readonly (readonly number[])[];
  private readonly minorLosses: Float64Array;
  private readonly elevations: Float64Array;
  private readonly diameters: Float64Array;
  private readonly heads: Float64Array;
  private readonly demands: Float64Array;
  private readonly pumpLinks: readonly Link[];

  constructor(private readonly epanet: Epanet) {
    const nodeCount = epanet.integer("getcount", EN.NODECOUNT);
    const junctionCount = nodeCount - epanet.integer("getcount", EN.TANKCOUNT);
    this.usUnits = epanet.integer("getflowunits") < EN.LPS;
    // EPANET numbers from 1, and puts junctions before tanks and reservoirs.
    this.junctionIds = Array.from({ length: junctionCount }, (_, i) => epanet.id("getnodeid", i + 1));
    this.links = Array.from({ length: epanet.integer("getcount", EN.LINKCOUNT) }, (_, index) => ({
      index,
      type: epanet.integer("getlinktype", index + 1),
      ends: epanet.linkEnds(index + 1).map((node) => node - 1),
    }));
    this.pipeLinks = this.links.filter(({ type }) => type === EN.PIPE || type === EN.CVPIPE);
    this.pumpLinks = this.links.filter(({ type }) => type === EN.PUMP);
    const lengths = this.linkValues(EN.LENGTH);
    this.pipes = this.pipeLinks.map(({ index }) => ({
      id: epanet.id("getlinkid", index + 1),
      // EPANET holds lengths in feet, and the way back to metres leaves noise in the last digits.
      length: Number(lengths[index].toPrecision(12)),
    }));
    const pipesAtNode = Array.from({ length: nodeCount }, (): number[] => []);
    for (const [pipe, { ends }] of this.pipeLinks.entries()) {
      for (const node of ends) pipesAtNode[node].push(pipe);
    }
    this.pipesAtJunction = pipesAtNode.slice(0, junctionCount);
    this.minorLosses = this.linkValues(EN.MINORLOSS);
    this.elevations = epanet.read("getnodevalues", EN.ELEVATION, new Float64Array(nodeCount));
    this.diameters = new Float64Array(this.pipes.length);
    this.heads = new Float64Array(nodeCount);
    this.demands = new Float64Array(nodeCount);
  }

  /** Solves the model's first time step with these diameters, one for each pipe. */
  solve(diameters: ArrayLike<number>): void {
    for (let pipe = 0; pipe < this.diameters.length; pipe++) {
      if (diameters[pipe] === this.diameters[pipe]) continue;
      const { index } = this.pipeLinks[pipe];
      this.epanet.setLinkValue(index + 1, EN.DIAMETER, diameters[pipe]);
      // EPANET rescales a minor loss from the last diameter, so its rounding would depend on history.
      const minorLoss = this.minorLosses[index];
      if (minorLoss > 0) this.epanet.setLinkValue(index + 1, EN.MINORLOSS, minorLoss);
      this.diameters[pipe] = diameters[pipe];
    }
    // Fresh flows, or each result would depend on the design solved before.
    this.epanet.call("initH", EN.INITFLOW);
    this.solveStep();
  }

  /** Solves the next time step. False when there is none. */
  advance(): boolean {
    if (this.epanet.integer("nextH") === 0) return false;
    this.solveStep();
    return true;
  }

  /** The pressure head at a junction, as last solved. */
  pressure(junction: number): number {
    return this.heads[junction] - this.elevations[junction];
  }

  /**
   * The network resilience of Prasad and Park (2004), as last solved: the share of spare power that reaches
   * the junctions, each discounted by how unequal its pipes are.
   */
  resilience(minPressure: number): number {
    const { heads, diameters, pipesAtJunction } = this;
    const demands = this.epanet.read("getnodevalues", EN.DEMAND, this.demands);
    let delivered = 0;
    let spare = this.pumpedPower();
    for (let node = 0; node < pipesAtJunction.length; node++) {
      let sum = 0;
      let largest = 0;
      for (const pipe of pipesAtJunction[node]) {
        sum += diameters[pipe];
        largest = Math.max(largest, diameters[pipe]);
      }
      const uniformity = largest === 0 ? 1 : sum / (pipesAtJunction[node].length * largest);
      const leastHead = this.elevations[node] + minPressure;
      delivered += uniformity * demands[node] * (heads[node] - leastHead);
      spare -= demands[node] * leastHead;
    }
    // A source's outflow is a negative demand.
    for (let node = pipesAtJunction.length; node < heads.length; node++) spare -= demands[node] * heads[node];
    return delivered / spare;
  }

  private solveStep(): void {
    this.converged = this.epanet.runHydraulics() !== UNBALANCED;
    this.epanet.read("getnodevalues", EN.HEAD, this.heads);
  }

  private pumpedPower(): number {
    if (this.pumpLinks.length === 0) return 0;
    const flows = this.linkValues(EN.FLOW);
    return this.pumpLinks.reduce(
      (sum, { index, ends }) => sum + flows[index] * (this.heads[ends[1]] - this.heads[ends[0]]),
      0,
    );
  }

  private linkValues(property: number): Float64Array {
    return this.epanet.read("getlinkvalues", property, new Float64Array(this.links.length));
  }
}
