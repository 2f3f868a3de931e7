import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request as httpRequest, type IncomingHttpHeaders } from "node:http";
import { request as httpsRequest, type RequestOptions } from "node:https";
import { Server as NetServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { generateCertificates } from "office-addin-dev-certs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { DEFAULT_SITE } from "../../../cli/address";
import { runCommand } from "../../../cli/commands";
import { versionAt, versionOf, withVersion } from "../../../cli/manifest-version";
import type { Server } from "../../../cli/server";

const FILES = {
  "dist/workbench.html": "the workbench",
  "dist/chunks/solver.wasm": "wasm",
  "dist/xg.js": "the command",
  "dist/manifest.xml": readFileSync(new URL("../../../manifest.xml", import.meta.url), "utf8"),
  "dist/functions.json": JSON.stringify({ helpUrl: `${DEFAULT_SITE}/help.html#xgmac` }),
  "dist-private/book.csv": "private",
};
let scratch: string, printed: string;
let servers: Server[];

beforeEach(() => {
  [scratch, printed, servers] = [mkdtempSync(join(tmpdir(), "xg-cli-")), "", []];
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
});
afterEach(async () => {
  vi.restoreAllMocks();
  await Promise.all(servers.map((server) => server.close()));
  rmSync(scratch, { recursive: true });
});

const at = (path: string) => join(scratch, path);
const read = (path: string) => readFileSync(at(path), "utf8");

async function xg(args: string[], env: NodeJS.ProcessEnv = { PORT: "0" }) {
  const server = await runCommand(args, { build: at("dist"), env, print: (line) => (printed += `${line}\n`) });
  if (server) servers.push(server);
  return server as Server;
}

/** Sends the path as it is written. `fetch` would tidy it first. */
function get({ url }: Server, path: string, options: RequestOptions = {}) {
  const request = url.startsWith("https") ? httpsRequest : httpRequest;
  return new Promise<{ status?: number; headers: IncomingHttpHeaders; body: string }>((resolve, reject) =>
    request(url, { path, ...options }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on("error", reject)
      .end(),
  );
}

describe("xg serve", () => {
  test("serves the workbench on loopback, and prints where", async () => {
    const listen = vi.spyOn(NetServer.prototype, "listen");
    const server = await xg(["serve"]);
    expect((listen.mock.contexts[0] as NetServer).address()).toMatchObject({ address: "127.0.0.1" });
    expect(printed).toContain(`${server.url}/`);
    expect((await get(server, "/?sheet=1")).body).toBe("the workbench");
    const { headers } = await get(server, "/chunks/solver.wasm");
    expect([headers["content-type"], headers["access-control-allow-origin"]]).toEqual(["application/wasm", undefined]);
  });

  test("takes its port from PORT, and says so if that is in use or is no port", async () => {
    const { port } = new URL((await xg(["serve"])).url);
    await expect(xg(["serve"], { PORT: port })).rejects.toThrow(`Port ${port} is in use`);
    await servers.pop()!.close();
    expect((await xg(["serve"], { PORT: port })).url).toBe(`http://127.0.0.1:${port}`);
    await expect(xg(["serve", "--port", "http"])).rejects.toThrow("must be a number");
  });

  test("serves nothing outside its folder, and lists no folder", async () => {
    symlinkSync(at("dist-private"), at("dist/link"), "junction");
    const server = await xg(["serve"]);
    const ways = [
      "/../dist-private",
      "/%2e%2e/dist-private",
      "/..%2fdist-private",
      "/..%5cdist-private",
      "/link",
      `/${at("dist-private").replaceAll(" ", "%20")}`,
    ];
    for (const path of [...ways.map((way) => `${way}/book.csv`), "/chunks", "/%", "/workbench.html%00", "/missing.js"])
      expect((await get(server, path)).status, path).toBe(404);
  });

  test("answers only reads, and only under its own name", async () => {
    const server = await xg(["serve"]);
    expect((await get(server, "/", { method: "PUT" })).status).toBe(405);
    expect((await get(server, "/", { headers: { host: "localhost.example.com" } })).status).toBe(403);
    expect(await get(server, "/", { method: "HEAD", headers: { host: "localhost:1" } })).toMatchObject({
      status: 200,
      body: "",
    });
  });

  test("--excel serves HTTPS with CORS, addressed to the port in use", async () => {
    vi.spyOn(console, "log").mockImplementation(() => {});
    await generateCertificates(at("ca.crt"), at("localhost.crt"), at("localhost.key"));
    const server = await xg(["serve", "--excel", "--cert", at("localhost.crt"), "--key", at("localhost.key")]);
    const { headers, body } = await get(server, "/functions.json", { ca: read("ca.crt") });
    expect([headers["access-control-allow-origin"], JSON.parse(body).helpUrl]).toEqual([
      "*",
      `${server.url}/help.html#xgmac`,
    ]);
    expect((await get(server, "/manifest.xml", { ca: read("ca.crt") })).body).toContain(
      `"${server.url}/taskpane.html"`,
    );
    expect(printed).toContain(`${server.url}/manifest.xml`);
  });
});

describe("xg site", () => {
  const site = (url: string, out = "site") => xg(["site", "--url", url, "--out", at(out)]);

  test("writes the build, addressed to the site", async () => {
    await site("https://Tools.example.com/R&D tools/xg/");
    const address = "https://tools.example.com/R%26D%20tools/xg";
    expect(readdirSync(at("site")).sort()).toEqual([
      "chunks",
      "functions.json",
      "index.html",
      "manifest.xml",
      "workbench.html",
    ]);
    expect(read("site/manifest.xml")).toContain(`"${address}/taskpane.html"`);
    expect(read("site/manifest.xml")).not.toContain("localhost");
    expect(JSON.parse(read("site/functions.json")).helpUrl).toBe(`${address}/help.html#xgmac`);
    expect(read("dist/manifest.xml")).toBe(FILES["dist/manifest.xml"]);
  });

  test("updates its own site, and overwrites nothing else", async () => {
    await site("https://old.example.com");
    await site("https://new.example.com");
    expect(read("site/manifest.xml")).toContain('"https://new.example.com/functions.json"');
    await expect(site("https://example.com", "dist-private")).rejects.toThrow("holds other files");
    await expect(site("https://example.com", "dist")).rejects.toThrow("inside XG's own build");
    await expect(site("https://example.com", "dist/site")).rejects.toThrow("inside XG's own build");
  });

  test("raises the manifest's version when, and only when, it or functions.json changes", async () => {
    const publish = async (built: string, url = "https://example.com") => {
      const version = versionAt(new Date(built));
      writeFileSync(at("dist/manifest.xml"), withVersion(FILES["dist/manifest.xml"], version));
      await site(url);
      return versionOf(read("site/manifest.xml"));
    };
    expect(await publish("2027-09-04T09:30:05Z")).toBe("2027.904.930.5");
    expect(await publish("2027-09-20T00:00:00Z")).toBe("2027.904.930.5");
    writeFileSync(at("dist/functions.json"), "{}");
    expect(await publish("2027-10-01T00:00:00Z")).toBe("2027.1001.0.0");
    expect(await publish("2027-10-01T00:00:00Z", "https://example.org")).toBe("2027.1001.0.1");
    writeFileSync(at("dist/functions.json"), FILES["dist/functions.json"]);
    expect(await publish("2027-09-04T09:30:05Z")).toBe("2027.1001.0.2");
  });

  test.each([
    ["http://example.com", "must start with https://"],
    ["example.com/xg", "is not an address"],
    ["https://example.com/?a=1", "no password, ? or #"],
  ])("refuses %s", (url, message) => expect(site(url)).rejects.toThrow(message));
});

test("a mistyped command or option is refused", async () => {
  await expect(xg(["sreve"])).rejects.toThrow(/no command "sreve"[^]*xg serve/);
  await expect(xg(["serve", "--exel"])).rejects.toThrow("--exel");
  await expect(xg(["site", "--url", "https://example.com"])).rejects.toThrow("--out");
});
