import { expect, test, vi } from 'vitest';

import { FakeServer } from './fake-server';
import { RequestQueue } from './request-queue.svelte';

const ANSWER = { visit: null };

function setUp() {
  const server = new FakeServer();
  const queue = new RequestQueue(server.call);
  const events: string[] = [];
  const addTask = (name: string) =>
    queue.add(async () => {
      events.push(`${name} sent`);
      await queue.request('GetCurrentVisit');
      events.push(`${name} answered`);
    });
  return { server, queue, events, addTask };
}

test('tasks run one at a time, in the order they were added', async () => {
  const { server, queue, events, addTask } = setUp();

  const done = Promise.all([addTask('a'), addTask('b')]);
  expect(queue.busy).toBe(true);
  await server.answer('GetCurrentVisit', ANSWER);
  const second = await server.next('GetCurrentVisit');
  expect(queue.busy).toBe(true);
  second.answer(ANSWER);
  await done;

  expect(events).toEqual(['a sent', 'a answered', 'b sent', 'b answered']);
  expect(queue.busy).toBe(false);
});

test('a failure goes to its own caller, and the next task still runs', async () => {
  const { server, events, addTask } = setUp();
  const [first, second] = [addTask('a'), addTask('b')];

  await server.fail('GetCurrentVisit', 'internal');
  await expect(first).rejects.toMatchObject({ code: 'internal' });
  await server.answer('GetCurrentVisit', ANSWER);
  await second;

  expect(events).toEqual(['a sent', 'b sent', 'b answered']);
});

test('cancelling drops the late answer and the waiting task, but not a later task', async () => {
  const { server, queue, events, addTask } = setUp();
  const cancelled = [addTask('running'), addTask('waiting')];
  const request = await server.next('GetCurrentVisit');

  queue.cancelAll();
  const later = addTask('later');
  request.answer(ANSWER);
  await server.answer('GetCurrentVisit', ANSWER);
  await Promise.all([...cancelled, later]);

  expect(events).toEqual(['running sent', 'later sent', 'later answered']);
  expect(queue.busy).toBe(false);
});

test('cancelling drops a late failure', async () => {
  const { server, queue, addTask } = setUp();
  const done = addTask('a');
  const request = await server.next('GetCurrentVisit');

  queue.cancelAll();
  request.fail('internal');

  await expect(done).resolves.toBeUndefined();
});

test('a background request gives its answer if nothing else has happened', async () => {
  const { server, queue } = setUp();

  const answer = queue.requestIfIdle('GetCurrentVisit');
  expect(queue.busy).toBe(false);
  await server.answer('GetCurrentVisit', ANSWER);

  expect(await answer).toBe(ANSWER);
});

test('a background request is not sent while a task runs', async () => {
  const { server, queue, addTask } = setUp();
  void addTask('a');
  await server.next('GetCurrentVisit');

  expect(await queue.requestIfIdle('GetSite')).toBeUndefined();
  expect(server.routes).toEqual(['GetCurrentVisit']);
});

test('a task does not wait for a background request, and makes its answer void', async () => {
  const { server, queue } = setUp();
  const answer = queue.requestIfIdle('GetCurrentVisit');
  const task = vi.fn(async () => {});

  await queue.add(task);
  await server.answer('GetCurrentVisit', ANSWER);

  expect(task).toHaveBeenCalledOnce();
  expect(await answer).toBeUndefined();
});
