'use strict';

const assert = require('node:assert/strict');
const axe = require('axe-core');
const { PHONE, PROJECTOR, pageTest, until } = require('./browser');

const MARKUP = '</script><script>document.title=1</script><img src=x onerror=alert(1)><!-- &amp; {{data}}';

const has = (text, part) => assert.ok(text.includes(part), `${part} is not in ${text}`);
const lacks = (text, part) => assert.ok(!text.includes(part), `${part} is in ${text}`);
const lineOf = (tab, mark) => tab.$eval(`#source .${mark}`, (line) => Number(line.dataset.line));
const openVariable = (tab, name) => tab.click(`#stack button[title="Show all of ${name}"]`);

async function typeNote(tab, text) {
  await tab.click('#teacher summary');
  await tab.type('#editor', text);
}

pageTest("the program's text stays text", 'markup.html#step-4', PROJECTOR, async (tab) => {
  for (const pane of ['#source', '#stack', '#output']) has(await tab.text(pane), MARKUP);
  has(await tab.text('#graph'), '<i>Class</i>');
  assert.equal(await tab.text('#note'), 'Look <b>here</b>.');
  await openVariable(tab, '$object');
  has(await tab.text('#value'), MARKUP);
  assert.equal(await tab.title(), 'markup.pl');
  assert.deepEqual(await tab.evaluate(() => [document.querySelectorAll('img, b, i').length, document.scripts.length]), [0, 3]);
});

pageTest('keys step, and the address follows', 'markup.html#step-999', PROJECTOR, async (tab) => {
  assert.equal(await tab.text('#link'), 'Step 5 of 5');
  await tab.keyboard.press('Home');
  await tab.keyboard.press('ArrowRight');
  assert.equal(await tab.text('#link'), 'Step 2 of 5');
  await until(() => tab.evaluate(() => location.hash === '#step-2'));
});

pageTest('the source has colours, values, and both marks', 'large.html#step-2', PROJECTOR, async (tab) => {
  const colour = (selector) => tab.$eval(selector, (element) => getComputedStyle(element).color);
  assert.notEqual(await colour('#source .keyword'), await colour('#source .string'));
  assert.deepEqual([await lineOf(tab, 'ran'), await lineOf(tab, 'next')], [1, 2]);
  has(await tab.text('#source .ran .inline'), '%square = ');
});

pageTest('the last step marks where it died, and leads there', 'large.html#step-9999', PROJECTOR, async (tab) => {
  has(await tab.text('#ending'), 'The program died at line 6 of large.pl: oops');
  assert.equal(await lineOf(tab, 'died'), 6);
  await tab.click('#ending a');
  await until(async () => (await tab.text('#sentence')) === 'Line 6 is about to run.');
});

pageTest('after a reload each step is shown with the text that it ran', 'reloaded.html#step-1', PROJECTOR, async (tab) => {
  const statements = [];
  while (await tab.$('#source .next')) {
    const text = await tab.text('#source .next');
    statements.push(`${await lineOf(tab, 'next')} ${text.slice(0, text.indexOf(';')).trim()}`);
    await tab.keyboard.press('ArrowRight');
  }
  assert.deepEqual(statements, [
    '6 word()', "2 my $word = 'old'", '3 print "old $word"', "4 return 'old'",
    '8 word()', "3 my $word = 'new'", '4 print "new $word"', "5 return 'new'",
  ]);
});

pageTest('it says where the program went back, and what that undid', 'rewound.html#step-4', PROJECTOR, async (tab) => {
  assert.equal(await tab.text('#rewound'), 'This was undone when the program went back, at step 5.');
  await tab.click('#rewound a');
  await until(async () => (await tab.text('#rewound')) === 'The program went back here, to step 3.');
  await tab.keyboard.press('ArrowRight');
  assert.equal(await tab.text('#rewound'), '');
});

pageTest('a large hash can be read whole, as it was at the step', 'large.html#step-2', PROJECTOR, async (tab) => {
  await openVariable(tab, '%square');
  has(await tab.text('#value'), 'n59 3481');
  for (const key of ['Escape', 'End', 'ArrowLeft']) await tab.keyboard.press(key);
  await openVariable(tab, '%square');
  has(await tab.text('#value'), "n59 'changed'");
});

pageTest("a card's count of the rest opens the whole value", 'large.html#step-2', PROJECTOR, async (tab) => {
  await tab.click('#graph .more');
  has(await tab.text('#value'), 'n59 3481');
});

pageTest('a long string can be read whole', 'large.html#step-3', PHONE, async (tab) => {
  await openVariable(tab, '$story');
  has(await tab.text('#value'), "word the end'");
});

pageTest('a value opens level by level, by keyboard', 'large.html#step-9999', PROJECTOR, async (tab) => {
  await tab.keyboard.press('ArrowLeft');
  await tab.focus('#stack button[title="Show all of $tree"]');
  for (const key of ['Enter', 'Tab', 'Enter']) await tab.keyboard.press(key);
  await until(async () => (await tab.text('#value')).split('twigs [12 items]').length === 3);
});

pageTest('the enlarged graph scrolls by keyboard', 'large.html#step-9999', { width: 320, height: 400 }, async (tab) => {
  await tab.keyboard.press('ArrowLeft');
  const step = await tab.text('#link');
  await tab.focus('#zoom');
  await tab.keyboard.press('Enter');
  for (const [key, offset] of [['ArrowRight', 'scrollLeft'], ['PageDown', 'scrollTop']]) {
    await tab.keyboard.press(key);
    await until(() => tab.$eval('#picture', (picture, name) => picture[name] > 0, offset));
  }
  assert.equal(await tab.text('#link'), step);
});

for (const [name, size] of Object.entries({ projector: PROJECTOR, phone: PHONE })) {
  pageTest(`the graph's text is 12 pixels or more on a ${name}`, '05-super.html#step-7', size, async (tab) => {
    const sizes = await tab.$$eval('#graph text', (all) => all.map((text) => text.getAttribute('font-size') * text.getScreenCTM().d));
    assert.ok(sizes.length > 10 && Math.min(...sizes) > 11.99, `${sizes}`);
  });
}

pageTest('an arrow and its card are lit by the pointer and by focus', '03-invocant.html#step-7', PROJECTOR, async (tab) => {
  const lit = () => tab.$$eval('#graph .lit', (all) => all.map((each) => each.getAttribute('aria-label') || each.querySelector('text').textContent));
  await tab.hover('#graph .link .tip');
  await until(async () => `${await lit()}` === 'Account,main program $account to Account');
  await tab.hover('h1');
  await until(async () => (await lit()).length === 0);
  await tab.focus('#picture');
  await tab.keyboard.press('Tab');
  await until(async () => `${await lit()}` === 'Account,main program $account to Account');
});

pageTest('a note survives a reload, and is in the saved copy', 'markup.html#step-2', PROJECTOR, async (tab) => {
  await typeNote(tab, '</script> mine');
  await tab.reload();
  assert.equal(await tab.text('#note'), '</script> mine');
  assert.equal(await tab.text('#unsaved'), '1 note is only in this browser');
  await tab.click('#teacher summary');
  await tab.click('#save');
  assert.equal(await tab.text('#unsaved'), '');
  await tab.evaluate(() => localStorage.clear());
  await tab.goto(`${await tab.savedCopy('markup.html')}#step-2`);
  assert.equal(await tab.text('#note'), '</script> mine');
  assert.equal(await tab.text('#unsaved'), '');
});

pageTest('leaving asks first only when a note is not saved', 'large.html', PROJECTOR, async (tab) => {
  const objects = () => tab.evaluate(() => !window.dispatchEvent(new Event('beforeunload', { cancelable: true })));
  assert.equal(await objects(), false);
  await typeNote(tab, 'x');
  assert.equal(await objects(), true);
  await tab.click('#save');
  assert.equal(await objects(), false);
});

pageTest("discarding brings back the file's note", 'markup.html#step-4', PROJECTOR, async (tab) => {
  await typeNote(tab, 'x');
  await tab.click('#discard');
  await until(async () => (await tab.text('#note')) === 'Look <b>here</b>.');
  await tab.reload();
  assert.equal(await tab.text('#note'), 'Look <b>here</b>.');
});

pageTest('a long note leaves the panes their room', 'markup.html#step-2', PROJECTOR, async (tab) => {
  await tab.$eval('#editor', (editor) => {
    editor.value = 'A line of a note.\n'.repeat(60);
    editor.dispatchEvent(new Event('input'));
  });
  const panes = await tab.box('main');
  assert.ok(panes.height > 450 && panes.bottom <= PROJECTOR.height, JSON.stringify(panes));
});

pageTest('a lesson gives its hint and its answer only on request', '03-invocant.html#step-999', PROJECTOR, async (tab) => {
  const [hint, answer] = ["it is the string 'Account'", '$account->deposit(5)'];
  const everything = () => tab.evaluate(() => ['#lesson', '#words', 'main'].map((id) => document.querySelector(id).textContent).join());
  for (const secret of [hint, answer]) lacks(await everything(), secret);
  await tab.click('#hint');
  has(await tab.text('#lesson'), hint);
  lacks(await everything(), answer);
  assert.equal(await tab.text('#sentence'), '');
  await tab.click('#answer');
  has(await tab.text('#lesson'), answer);
  has(await tab.text('#sentence'), 'Account');
});

pageTest('a lesson leads to each visit of its line', '03-invocant.html', PROJECTOR, async (tab) => {
  await tab.click('#to-stop');
  has(await tab.text('#source .next'), '$amount = 10');
  await tab.click('#to-stop');
  has(await tab.text('#source .next'), '$amount = 5');
});

pageTest('a phone shows the question and the current line', '05-super.html', PHONE, async (tab) => {
  await tab.click('#to-stop');
  const controls = await tab.box('nav');
  for (const selector of ['#question', '#source .next']) {
    const box = await tab.box(selector);
    assert.ok(box.top >= 0 && box.bottom <= controls.top, selector);
  }
  assert.ok(await tab.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
});

pageTest('axe finds nothing in the way of a screen reader', '03-invocant.html#step-7', PROJECTOR, async (tab) => {
  await tab.evaluate(axe.source);
  const violations = () =>
    tab.evaluate(async () => (await window.axe.run()).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`));
  await tab.click('#answer');
  await tab.click('#teacher summary');
  assert.deepEqual(await violations(), []);
  await openVariable(tab, '$account');
  assert.deepEqual(await violations(), []);
});
