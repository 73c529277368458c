// In the one-file page, Python runs in a worker (worker.js), so that the page never waits for it.

function connect(onProgress) {
  // Python's files come after this script in the page, so that files can be dropped while it loads.
  const loaded = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  let worker;

  // The worker answers each message once. Progress comes in between.
  const reply = (message) =>
    new Promise((resolve, reject) => {
      worker.onerror = (event) => reject(new Error(event.message ?? "no worker"));
      worker.onmessage = ({ data }) => {
        if ("progress" in data) onProgress(data.progress);
        else if ("failure" in data) reject(new Error(data.failure));
        else resolve(data.answer);
      };
      worker.postMessage(message);
    });

  async function start() {
    await loaded;
    onProgress(0.1);
    try {
      // From file://, a module worker starts from a data: URL but not from a blob: URL.
      worker = new Worker(`data:text/javascript;base64,${$("worker-of-page").textContent}`, { type: "module" });
      await reply({ archive: $("files-of-page").textContent });
    } catch (problem) {
      worker?.terminate();
      throw new Error([
        "起動できませんでした。最新の Edge、Chrome、Firefox のいずれかで開いてください。それでも起動しない場合は、ファイルが壊れている可能性があります。入手し直してください。",
        "soilclass could not start. Open this file in a current Edge, Chrome or Firefox. If it still does not start, the file may be damaged: get it again.",
        `(${problem.message})`,
      ].join("\n"));
    } finally {
      onProgress(1);
    }
  }

  let started = start();
  return async (request) => {
    await started;
    try {
      return await reply({ request });
    } catch (problem) {
      // Python cannot recover, as when memory runs out. The page holds the work, so a new worker can go on.
      worker.terminate();
      started = start();
      throw new Error(t(
        `soilclass stopped, and has been started again. Your work is still here. Try with fewer files. (${problem.message})`,
        `処理が止まったため、起動し直しました。作業の内容は残っています。ファイルを減らしてお試しください。（${problem.message}）`,
      ));
    }
  };
}
