import '@fontsource-variable/atkinson-hyperlegible-mono/wght.css';
import '@fontsource-variable/inter/wght.css';
import './design/tokens.css';
import './design/base.css';

import { mount } from 'svelte';

import App from './app/App.svelte';
import { loadSettings } from './state/settings.svelte';

void loadSettings().then(() => mount(App, { target: document.body }));
