<script lang="ts">
  import Tabs from '../design/Tabs.svelte';
  import { language, LANGUAGES } from '../text/language';
  import { changeSettings } from './settings.svelte';
  import { t } from './texts';
  import { toast } from './toast.svelte';
</script>

<Tabs
  label={t.language}
  tabs={LANGUAGES.map(([lang, title]) => [lang, lang.toUpperCase(), { lang, title }])}
  bind:value={language, (chosen) => void changeSettings({ language: chosen }).catch(toast.fail)}
/>
