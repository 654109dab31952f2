<!-- @component Switches between Swedish and English. -->
<script lang="ts">
  import Tabs from '../design/Tabs.svelte';
  import { changeSettings } from '../state/settings.svelte';
  import { toast } from '../state/toast.svelte';
  import { language, LANGUAGES } from '../text/language';
  import { t } from './texts';
</script>

<Tabs
  label={t.language}
  tabs={LANGUAGES.map(([lang, title]) => [lang, lang.toUpperCase(), { lang, title }])}
  bind:value={language, (chosen) => void changeSettings({ language: chosen }).catch(toast.fail)}
/>
