import '@fontsource-variable/inter/index.css';
import './styles/tokens.css';
import './styles/base.css';
import { createApp } from 'vue';
import App from './App.vue';
import { followApplication } from './state/application.ts';
import { listenForCommands } from './state/commands.ts';
import { reportError } from './state/notices.ts';
import { tools, type Tool } from './state/tools.ts';

tools.value = Object.values(
  import.meta.glob<Tool>('./tools/*/tool.ts', { eager: true, import: 'tool' }),
);
listenForCommands();
void followApplication();

const app = createApp(App);
app.config.errorHandler = reportError;
app.mount('#app');
