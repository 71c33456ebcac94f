// The app, for serving it from Node.

export { app } from '../api/app.ts';
export type { Assets } from '../api/pages.ts';
export { settingsOf } from '../api/settings.ts';
