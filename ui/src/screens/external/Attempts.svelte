<script lang="ts">
  import Globe from '@lucide/svelte/icons/globe';

  import { Resource } from '../../app/loading.svelte';
  import { navigation } from '../../app/navigation.svelte';
  import { call } from '../../app/server.svelte';
  import { toast } from '../../app/toast.svelte';
  import Card from '../../design/Card.svelte';
  import Choice from '../../design/Choice.svelte';
  import ChoiceKeys from '../../design/ChoiceKeys.svelte';
  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Notice from '../../design/Notice.svelte';
  import Page from '../../design/Page.svelte';
  import { errors } from '../../text/errors';
  import { dateAndTime, fullName, numberOrBirthDate } from '../../text/format';
  import { local } from '../../text/language';
  import { desk } from '../desk/desk.svelte';
  import { t } from './texts';

  const list = new Resource(() => call('ListExternalAttempts'));

  async function assess(id: string) {
    await desk.startAssessment(id);
    navigation.go('desk');
    navigation.recount();
  }
</script>

<Page title={t.heading}>
  {#snippet aside()}{#if list.value?.attempts.length && !desk.isOccupied}<ChoiceKeys
      />{/if}{/snippet}
  <Loaded resource={list}>
    {#snippet children({ attempts })}
      {#if attempts.length === 0}
        <Empty icon={Globe} title={t.empty} text={t.emptyText} />
      {:else if desk.isOccupied}
        <Notice tone="warning">{errors.desk_occupied}</Notice>
      {:else}
        <p class="muted">{t.lead}</p>
        <Card>
          <div>
            {#each attempts as { id, identity, provider, made_at } (id)}
              <Choice
                title={fullName(identity)}
                text={[numberOrBirthDate(identity), local(provider)].filter(Boolean).join(' · ')}
                onclick={() => assess(id).catch(toast.fail)}
              >
                <span class="small muted digits">{dateAndTime(made_at)}</span>
              </Choice>
            {/each}
          </div>
        </Card>
      {/if}
    {/snippet}
  </Loaded>
</Page>
