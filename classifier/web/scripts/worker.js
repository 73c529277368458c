// Run Python for the one-file page. This worker's first message is the archive that
// tools/build_page.py made, and each later one is a request for Python.

const report = (progress) => postMessage({ progress });

function decodeBase64(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

async function unpack(archive) {
  const stream = new Response(decodeBase64(archive)).body.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf("\n".charCodeAt(0)) + 1;
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return new Map(index.map(([name, size]) => [name, bytes.subarray(end, (end += size))]));
}

function install(files, disk) {
  for (const [name, content] of files) {
    if (name.startsWith("pyodide/")) continue;
    disk.mkdirTree(`/page/${name.slice(0, name.lastIndexOf("/"))}`);
    disk.writeFile(`/page/${name}`, content, { canOwn: true });
  }
}

async function startPyodide(files) {
  const importFile = (name) => import(URL.createObjectURL(new Blob([files.get(name)], { type: "text/javascript" })));
  const [loader, runtime] = await Promise.all(["pyodide/pyodide.mjs", "pyodide/pyodide.asm.mjs"].map(importFile));
  // Pyodide fetches its own parts. They are all here.
  globalThis.fetch = async (url) => {
    const content = files.get(new URL(url).pathname.slice(1));
    if (!content) throw new Error(`${url} is not in this page`);
    return new Response(content, { headers: { "Content-Type": "application/wasm" } });
  };
  // Pyodide only logs a browser's refusal of its WebAssembly, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  const refused = new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (...given) => {
      const instance = instantiate(...given);
      instance.catch(reject);
      return instance;
    };
  });
  const options = {
    indexURL: "embedded:/pyodide/",
    createPyodideModule: runtime.default,
    env: { PYTHONPATH: "/page/site", XDG_CACHE_HOME: "/page/cache" },
    fsInit: (disk) => install(files, disk),
  };
  return Promise.race([loader.loadPyodide(options), refused]);
}

async function start(archive) {
  const files = await unpack(archive);
  report(0.25);
  const pyodide = await startPyodide(files);
  report(0.6);
  const { Workbench } = pyodide.pyimport("classifier.web.workbench");
  const { make_png_writer } = pyodide.pyimport("classifier.web.canvas_png");
  report(0.85);
  const workbench = Workbench(make_png_writer(scanlines));
  // Load the default standard, while the user still sees progress.
  workbench.answer('{"action": "samples", "work": {}}');
  return workbench;
}

// ── Charts for a workbook. web/canvas_png.py describes the arguments and the result.

const FONTS = '"BIZ UDPGothic", "Yu Gothic", Meiryo, "Hiragino Sans", "Noto Sans CJK JP", sans-serif';
const ALIGNMENTS = { start: "left", middle: "center", end: "right" };

function drawStroke(pen, { points, width, colour, fill }) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  if (fill) {
    pen.closePath();
    pen.fillStyle = fill;
    pen.fill();
  }
  if (width) Object.assign(pen, { lineWidth: width, strokeStyle: colour }).stroke();
}

function drawLabel(pen, { x, y, text, size, anchor, angle, halo, drop }) {
  pen.save();
  pen.translate(x, y);
  pen.rotate((-angle * Math.PI) / 180);
  Object.assign(pen, { font: `${size}px ${FONTS}`, textAlign: ALIGNMENTS[anchor], fillStyle: "black" });
  if (halo) Object.assign(pen, { lineWidth: halo, strokeStyle: "white" }).strokeText(text, 0, drop);
  pen.fillText(text, 0, drop);
  pen.restore();
}

function scanlines(width, height, shapes) {
  const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  Object.assign(pen, { fillStyle: "white", lineJoin: "round" }).fillRect(0, 0, width, height);
  for (const shape of JSON.parse(shapes)) (shape.points ? drawStroke : drawLabel)(pen, shape);
  const { data } = pen.getImageData(0, 0, width, height);
  const stride = 1 + Math.ceil(width / 2);
  const lines = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const shade = data[4 * (y * width + x) + 1] >> 4;
      lines[y * stride + 1 + (x >> 1)] |= x % 2 ? shade : shade << 4;
    }
  }
  return lines;
}

let workbench;
onmessage = async ({ data }) => {
  try {
    workbench ??= await start(data.archive);
    postMessage({ answer: data.request && workbench.answer(data.request) });
  } catch (problem) {
    postMessage({ failure: String(problem).trim().split("\n").at(-1) });
  }
};
