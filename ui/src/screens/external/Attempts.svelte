<!-- @component The screen that lists external sign-ins that match no account. -->
<script lang="ts">
  import Globe from '@lucide/svelte/icons/globe';

  import Card from '../../design/Card.svelte';
  import Choice from '../../design/Choice.svelte';
  import ChoiceKeys from '../../design/ChoiceKeys.svelte';
  import Empty from '../../design/Empty.svelte';
  import Loaded from '../../design/Loaded.svelte';
  import Notice from '../../design/Notice.svelte';
  import Page from '../../design/Page.svelte';
  import { Resource } from '../../state/loading.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { call } from '../../state/server.svelte';
  import { toast } from '../../state/toast.svelte';
  import { errors } from '../../text/errors';
  import { dateAndTime, fullName, numberOrBirthDate } from '../../text/format';
  import { localized } from '../../text/language';
  import { desk } from '../../visit/desk';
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
                text={[numberOrBirthDate(identity), localized(provider)]
                  .filter(Boolean)
                  .join(' · ')}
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
