import { useEffect } from "preact/hooks";
import type { PageData } from "../manager/src/web/server.js";
import { LaunchBar } from "./setup/launch-bar.js";
import { OptionsView } from "./setup/options-view.js";
import { ProblemView } from "./setup/problem-view.js";
import { useSetup } from "./setup/setup.js";
import { api } from "./shared/api.js";
import { Card, Empty } from "./shared/parts.js";
import { Tabs } from "./shared/tabs.js";
import { TopBar } from "./shared/top-bar.js";
import { useStored } from "./shared/use-stored.js";
import { PastRuns } from "./watch/past-runs.js";
import { RunView } from "./watch/run-view.js";

const VIEWS = { problem: "Problem", options: "Options", run: "Run", past: "Past runs" };

interface Place {
  view?: keyof typeof VIEWS;
  run?: string;
}

export function App({ name, id }: PageData) {
  const [{ view = "problem", run }, setPlace] = useStored<Place>(`${id} place`, {});
  const setup = useSetup(`${id} setup`);
  const open = (run: string) => setPlace({ view: "run", run });

  // A browser that has not been here before goes to what is running.
  useEffect(() => {
    api("runs", {}).then(
      ({ runs }) => {
        const live = runs.find(({ state }) => state !== "ended");
        if (live) setPlace((place) => ({ view: place.view ?? "run", run: place.run ?? live.path }));
      },
      () => undefined,
    );
  }, []);

  return (
    <>
      <TopBar note={name}>
        <Tabs label="Views" tabs={VIEWS} chosen={view} onChoose={(view) => setPlace({ view, run })} />
      </TopBar>
      <main>
        {view === "problem" && <ProblemView setup={setup} />}
        {view === "options" && <OptionsView setup={setup} />}
        {view === "run" &&
          (run === undefined ? (
            <Card>
              <Empty title="No run is open">
                Choose a problem and press Start, or open one of the past runs.
              </Empty>
            </Card>
          ) : (
            <RunView key={run} run={run} canResume />
          ))}
        {view === "past" && <PastRuns onOpen={open} />}
      </main>
      {view !== "past" && (view !== "run" || run === undefined) && (
        <LaunchBar setup={setup} onStarted={open} />
      )}
    </>
  );
}
