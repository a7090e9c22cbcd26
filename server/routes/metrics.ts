import type { RequestHandler } from "express";
import { listCampaigns } from "../../corpus";
import { lastCampaignOfKind, runningCampaigns } from "../../corpus/campaign-trends";
import { countsBy } from "../../corpus/finding-list";
import type { Service } from "../service";
import { listWarnings } from "../warnings";
import { currentWorkers } from "./campaigns";
import { summarizeTargets } from "./targets";

type Sample = [labels: Record<string, string>, value: number];

/** One gauge in the Prometheus text format. */
function gauge(name: string, help: string, samples: Sample[] | number | undefined): string {
  const escape = (text: string): string => text.replace(/[\\"]/g, "\\$&").replace(/\r\n?|\n/g, "\\n");
  const lines = (typeof samples === "number" ? [[{}, samples] as Sample] : (samples ?? [])).map(
    ([labels, value]) => {
      const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escape(text)}"`);
      return `${name}${pairs.length > 0 ? `{${pairs.join()}}` : ""} ${value}\n`;
    },
  );
  return `# HELP ${name} ${help}\n# TYPE ${name} gauge\n${lines.join("")}`;
}

/** Everything is read from the database, so campaigns of other processes count too. */
export function metrics(service: Service): RequestHandler {
  const { corpus, campaigns } = service;
  return (_request, response) => {
    const targets = summarizeTargets(service);
    const byTarget = (field: "edges" | "edgesTotal" | "perSecond" | "inputs"): Sample[] =>
      targets.map((target) => [{ target: target.name }, target[field]]);
    const findings = countsBy(corpus, ["target", "kind", "severity", "status"]).map(
      ({ count, ...labels }): Sample => [labels, count],
    );
    const [latest] = listCampaigns(corpus, 1);
    const night = lastCampaignOfKind(corpus, "nightly");
    const body = [
      gauge("jsonhound_findings", "Stored findings.", findings),
      gauge("jsonhound_edges_covered", "Edges reached in the target's latest campaign.", byTarget("edges")),
      gauge("jsonhound_edges", "Edges in the target's code.", byTarget("edgesTotal")),
      gauge(
        "jsonhound_executions_per_second",
        "Speed of one worker in the target's latest campaign.",
        byTarget("perSecond"),
      ),
      gauge("jsonhound_corpus_inputs", "Inputs in the target's corpus.", byTarget("inputs")),
      gauge("jsonhound_campaigns_running", "Campaigns under way.", runningCampaigns(corpus).length),
      gauge("jsonhound_campaign_executions", "Executions of the latest campaign.", latest?.executions ?? 0),
      gauge(
        "jsonhound_nightly_start_timestamp_seconds",
        "When the nightly job last started.",
        night && night.startedAt / 1000,
      ),
      gauge(
        "jsonhound_workers_online",
        "Workers that are there now.",
        currentWorkers(corpus).filter(({ online }) => online).length,
      ),
      gauge(
        "jsonhound_warnings",
        "Warnings on the overview.",
        listWarnings(corpus, campaigns.nightly?.cron).length,
      ),
      gauge(
        "process_resident_memory_bytes",
        "Memory of the service's own process.",
        process.memoryUsage.rss(),
      ),
    ];
    response.type("text/plain; version=0.0.4").send(body.join(""));
  };
}
