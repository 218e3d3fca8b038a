import { closeSync, constants, fdatasync, fdatasyncSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { crc32 } from "node:zlib";
import type { Result } from "../../../proto/typescript/gen/fitzroy/v1/fitness.js";
import {
  AFTER_PAYLOAD,
  BEFORE_PAYLOAD,
  HEADER,
  MARKER,
  type Restart,
  restartPayload,
  type Step,
  stepPayload,
  trialPayloadLength,
  writeTrial,
} from "./journal-format.js";

/** Appends records. What a failed `flush` could not write is kept for the next. */
export class JournalWriter {
  private readonly file: number;
  private buffer = Buffer.allocUnsafe(65_536);
  private length = 0;
  private unsynced = false;
  private syncing?: Promise<void>;

  /** Anything past `position`, such as a torn record, is cut off. */
  constructor(
    path: string,
    private position = 0,
  ) {
    this.file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    ftruncateSync(this.file, position);
    if (position === 0) this.length = HEADER.copy(this.buffer);
  }

  addTrial(genome: Uint8Array, result: Result): void {
    const size = trialPayloadLength(genome.length, result);
    const start = this.open(size);
    writeTrial(this.buffer, start, genome, result);
    this.seal(start, size);
  }

  addStep(step: Step): void {
    this.add(stepPayload(step));
  }

  addRestart(restart: Restart): void {
    this.add(restartPayload(restart));
  }

  /** Hands the records to the operating system, which is enough to outlive this process. */
  flush(): void {
    let written = 0;
    try {
      while (written < this.length)
        written += writeSync(this.file, this.buffer, written, this.length - written, this.position + written);
    } finally {
      this.buffer.copyWithin(0, written, this.length);
      this.length -= written;
      this.position += written;
      this.unsynced ||= written > 0;
    }
  }

  /** Has the records written to the disk itself, in the background, to outlive a power cut. */
  sync(): Promise<void> {
    if (this.syncing || !this.unsynced) return Promise.resolve();
    this.unsynced = false;
    this.syncing = new Promise<void>((resolve, reject) =>
      fdatasync(this.file, (error) => (error ? reject(error) : resolve())),
    );
    return this.syncing.finally(() => {
      this.syncing = undefined;
    });
  }

  async close(): Promise<void> {
    await this.syncing?.catch(() => undefined);
    try {
      fdatasyncSync(this.file);
    } finally {
      closeSync(this.file);
    }
  }

  private add(payload: Buffer): void {
    const start = this.open(payload.length);
    payload.copy(this.buffer, start);
    this.seal(start, payload.length);
  }

  /** Starts a record, and gives where its payload goes. */
  private open(size: number): number {
    const needed = this.length + BEFORE_PAYLOAD + size + AFTER_PAYLOAD;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * needed);
    this.buffer[this.length] = MARKER[0];
    this.buffer[this.length + 1] = MARKER[1];
    return this.buffer.writeUInt32LE(size, this.length + MARKER.length);
  }

  private seal(start: number, size: number): void {
    const payload = new Uint8Array(this.buffer.buffer, this.buffer.byteOffset + start, size);
    this.length = this.buffer.writeUInt32LE(crc32(payload), start + size);
  }
}
