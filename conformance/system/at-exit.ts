// Tidying up that must happen however the process ends, Ctrl-C included.

import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

const tasks = new Set<() => void>();

function runTasks(): void {
  for (const task of tasks) task();
}

function exitOn(signal: (typeof SIGNALS)[number]): void {
  process.exit(128 + constants.signals[signal]);
}

function guard(method: 'on' | 'off'): void {
  process[method]('exit', runTasks);
  for (const signal of SIGNALS) process[method](signal, exitOn);
}

/**
 * Runs `task` at exit, unless the returned function is called first. Signals are caught only in between, because a
 * caught signal has to wait for the computation in hand.
 */
export function atExit(task: () => void): () => void {
  if (tasks.size === 0) guard('on');
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) guard('off');
  };
}
