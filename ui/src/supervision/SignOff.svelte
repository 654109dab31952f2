<!-- @component The button that signs a flagged event off, or the reason why this operator may not. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';

  import Button from '../design/Button.svelte';
  import Field from '../design/Field.svelte';
  import FormDialog from '../design/FormDialog.svelte';
  import type { ReviewItem } from '../shell/types';
  import { navigation } from '../state/navigation.svelte';
  import { call } from '../state/server.svelte';
  import { toast } from '../state/toast.svelte';
  import { t } from './texts';

  const { item, ondone }: { item: ReviewItem; ondone: () => Promise<void> } = $props();
  let asking = $state(false);
  let comment = $state('');

  async function signOff() {
    await call('SignOff', String(item.event.seq), { comment });
    toast.show(t.signedOff);
    navigation.recount();
    await ondone();
  }
</script>

{#if item.obstacle}
  <p class="small muted">{item.obstacle === 'own_account' ? t.ownAccount : t.ownWork}</p>
{:else}
  <Button small icon={Check} data-choice onclick={() => (asking = true)}>{t.signOff}</Button>
{/if}

{#if asking}
  <FormDialog
    title={t.signOffTitle}
    text={t.signOffText}
    action={t.signOff}
    submit={signOff}
    onclose={() => (asking = false)}
  >
    <Field name="comment" label={t.comment} bind:value={comment} />
  </FormDialog>
{/if}
