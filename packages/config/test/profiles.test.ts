import { join } from 'node:path';
import { readProperties } from '@hystrix-ts/config';
import { readConfig } from 'hystrix-ts/config';
import { expect, it } from 'vitest';
import { failureOf, folderWith, read, TIMEOUT } from './scratch-folder.js';

const guarded = (condition) => `${TIMEOUT}: 1\n---\n${condition}\n${TIMEOUT}: 2\n`;

it.each([
  ['spring.profiles: default', [], 2],
  ['spring.profiles: default', ['a'], 1],
  ['spring.profiles: a, b', ['b'], 2],
  ['spring.profiles: [a, b]', ['b'], 2],
  ['spring.config.activate.on-profile: !a', ['a'], 1],
  ['spring.config.activate.onProfile: "!a"', ['b'], 2],
  ['spring.config.activate.on-profile: a & (b | !c)', ['a'], 2],
  ['spring.config.activate.on-profile: a & (b | !c)', ['a', 'c'], 1],
  ['spring.config.activate.on-cloud-platform: kubernetes', [], 1],
])('%s with %j gives %i', (condition, profiles, timeout) => {
  expect(read('yml', guarded(condition), { profiles }).settings).toEqual({ [TIMEOUT]: timeout });
});

it.each(['a & b | c', '(a', 'a &'])('refuses the expression %s', (expression) => {
  expect(failureOf('yml', guarded(`spring.profiles: ${expression}`))).toMatchObject({ line: 3 });
});

it('splits a .properties file at #---, and checks nothing in an inactive document', () => {
  const text = `${TIMEOUT}=1\n#---\nspring.profiles=a\n${TIMEOUT}=2\n#---\nspring.profiles=b\n${TIMEOUT}=x\nhystrix.x=1`;
  expect(read('properties', text, { profiles: 'a' })).toEqual({ settings: { [TIMEOUT]: 2 }, warnings: [] });
});

it.each([
  ['active: "${STAGE:a}"', {}, ['a']],
  ['active: a', { env: { SPRING_PROFILES_ACTIVE: 'b, c' } }, ['b', 'c']],
  ['active: a', { env: { SPRING_PROFILES_ACTIVE: 'b' }, profiles: ['c'] }, ['c']],
  ['active: a, include: [b], group: { a: [c, a], c: d }', {}, ['b', 'a', 'c', 'd']],
  ['default: e', {}, ['e']],
  ['active: old', {}, ['old', 'more']],
])('activates { %s } with %j', (keys, options, profiles) => {
  const folder = folderWith({
    'application.yml': `spring.profiles: { ${keys} }`,
    'application-old.yml': 'spring.profiles.include: more',
  });
  expect(readProperties(folder, { env: {}, ...options }).profiles).toEqual(profiles);
});

it('warns when the active profile is a placeholder that is not set', () => {
  expect(read('yml', 'spring.profiles.active: ${STAGE}').warnings).toMatchObject([
    { key: 'spring.profiles.active' },
  ]);
});

it('lets later profiles, .properties and later paths win', () => {
  const names = [
    'application.yml',
    'application.properties',
    'application-a.yml',
    'application-b.properties',
    'x.yml',
  ];
  const folder = folderWith(
    Object.fromEntries(names.map((name, index) => [name, `${TIMEOUT}: ${index + 1}`])),
  );
  const timeout = (paths, profiles) => readConfig(paths, { env: {}, profiles }).settings[TIMEOUT];
  expect(timeout(folder, [])).toBe(2);
  expect(timeout(folder, ['b', 'a'])).toBe(3);
  expect(timeout(join(folder, 'application.yml'), ['a', 'b'])).toBe(4);
  expect(timeout([folder, join(folder, 'x.yml')], ['a'])).toBe(5);
  expect(timeout(folder, ['a/../x'])).toBe(2);
});

it.each([
  ['a.myList[0].id=z', ['a.myList[0].id']],
  ['a.my-list=', ['a.my-list']],
  ['a.other=1', ['a.my-list[0].id', 'a.my-list[0].tags[0]', 'a.my-list[1].id', 'a.other']],
])('takes a list whole from the strongest document that has it, under %s', (stronger, keys) => {
  const folder = folderWith({
    'application.yml': 'a.kept: [1]\na.my-list: x\n---\na.my-list: [{ id: x, tags: [t] }, { id: y }]',
    'application-p.properties': stronger,
  });
  const { properties } = readProperties(folder, { env: {}, profiles: 'p' });
  expect(properties.map(({ key }) => key)).toEqual(['a.kept[0]', ...keys]);
});
