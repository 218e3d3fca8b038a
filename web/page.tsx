import type { PageData } from "../manager/src/web/server.js";
import { App } from "./app.js";
import { mount } from "./shared/mount.js";
import { TopBar } from "./shared/top-bar.js";
import { RunView } from "./watch/run-view.js";

mount<PageData>((data) =>
  data.oneRun ? (
    <>
      <TopBar />
      <main>
        <RunView run="." />
      </main>
    </>
  ) : (
    <App {...data} />
  ),
);
