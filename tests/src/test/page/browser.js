'use strict';

// One browser for a file of tests. BrowsersTest names the browser and the folder of pages.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const puppeteer = require('puppeteer-core');

const { NACRE_BROWSER: program, NACRE_PAGES: pages } = process.env;
const PROJECTOR = { width: 1280, height: 720 };
const PHONE = { width: 375, height: 667 };
const downloads = fs.mkdtempSync(path.join(pages, 'downloads-'));
const errors = [];
let browser;
let tab;
let visits = 0;

before(async () => {
  const executablePath = execFileSync('sh', ['-c', 'command -v "$0"', program], { encoding: 'utf8' }).trim();
  const firefox = {
    browser: 'firefox',
    extraPrefsFirefox: { 'browser.download.dir': downloads, 'browser.download.folderList': 2 },
  };
  const chromium = {
    args: process.getuid() === 0 ? ['--no-sandbox'] : [],
    downloadBehavior: { policy: 'allow', downloadPath: downloads },
  };
  browser = await puppeteer.launch({ executablePath, ...(program.startsWith('firefox') ? firefox : chromium) });
});

after(() => browser.close());

async function until(condition) {
  const deadline = Date.now() + 20000;
  while (!(await condition())) {
    assert.ok(Date.now() < deadline, `waited for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

// Puppeteer's tab, with a few more methods. A new one takes a browser far longer than a test does.
async function openTab() {
  const opened = await browser.newPage();
  opened.on('pageerror', (error) => errors.push(error));
  opened.on('dialog', (dialog) => dialog.accept());
  opened.text = (selector) => opened.$eval(selector, (element) => element.innerText ?? element.textContent);
  opened.box = (selector) => opened.$eval(selector, (element) => element.getBoundingClientRect().toJSON());
  opened.savedCopy = async (file) => {
    const copy = path.join(downloads, file);
    await until(() => fs.existsSync(copy) && fs.readFileSync(copy, 'utf8').endsWith('</html>'));
    return pathToFileURL(copy).href;
  };
  return opened;
}

// An error in the page's script fails the test.
function pageTest(name, address, size, body) {
  test(name, async () => {
    tab ??= await openTab();
    await tab.setViewport(size);
    // With the same address but for its fragment, the page would not be loaded afresh.
    await tab.goto(`${pathToFileURL(pages)}/${address.replace('.html', `.html?${++visits}`)}`);
    try {
      await body(tab);
      assert.deepEqual(errors.splice(0), []);
    } finally {
      await tab.evaluate(() => localStorage.clear());
    }
  });
}

module.exports = { PHONE, PROJECTOR, pageTest, until };
