/* Tells a person what the command is doing while it takes long. */

import type { Plan } from "../../options.js";
import type { RunningProcess } from "../../workspace/processes.js";
import { lastLinesOf } from "./output.js";

const SECONDS_BEFORE_OUTPUT = 10;
const SECONDS_OF_SILENCE = 20;

/** Until the timer is cleared. Only a first run may be in watch mode, since any other follows one that ended. */
export function showWaiting(step: string, running: RunningProcess, isFirstRun: boolean, plan: Plan): NodeJS.Timeout {
  let seconds = 0;
  let silentSince = 0;
  let output = "";
  let mayWarn = isFirstRun;
  plan.onProgress(step);
  return setInterval(() => {
    seconds++;
    const previous = output;
    output = running.output;
    if (output !== previous) silentSince = seconds;
    const line = lastLinesOf(output).at(-1)?.trim();
    if (mayWarn && seconds - silentSince >= SECONDS_OF_SILENCE) {
      mayWarn = false;
      plan.onWarning(
        `The test command has printed nothing for ${SECONDS_OF_SILENCE} s. It must end by itself, so it cannot be in watch mode.${line ? ` Its last line: ${line}` : ""}`,
      );
    }
    plan.onProgress(line && seconds >= SECONDS_BEFORE_OUTPUT ? `${step.split(":")[0]}: ${line}` : step);
  }, 1000);
}
