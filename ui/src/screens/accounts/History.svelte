<!-- @component The account's changes of level, and its visits. -->
<script lang="ts">
  import Badge from '../../design/Badge.svelte';
  import Card from '../../design/Card.svelte';
  import EndingBadge from '../../parts/EndingBadge.svelte';
  import type { AccountPage } from '../../shell/types';
  import { methodNames } from '../../supervision/sentences';
  import { common } from '../../text/common';
  import { dateAndTime } from '../../text/format';
  import { errands, levelCauses, levelName } from '../../text/terms';
  import { t } from './texts';

  const { page }: { page: AccountPage } = $props();
</script>

<Card title={t.levels}>
  <ul class="lines">
    {#each page.level_changes as { at, from, to, cause }, index (index)}
      <li>
        <div class="grow">
          <p>{levelCauses[cause]}</p>
          <p class="small muted">{dateAndTime(at)}</p>
        </div>
        <Badge>{from ? `${levelName(from)} → ` : ''}{levelName(to)}</Badge>
      </li>
    {:else}
      <li class="muted">{t.noLevels}</li>
    {/each}
  </ul>
</Card>

<Card title={t.visits}>
  <ul class="lines">
    {#each page.visits as { id, started_at, errand, method, ending, operator, desk } (id)}
      <li>
        <div class="grow">
          <p>{errands[errand]}{method ? ` · ${methodNames[method]}` : ''}</p>
          <p class="small muted">
            {dateAndTime(started_at)} · {operator || common.colleague} · {desk}
          </p>
        </div>
        <EndingBadge {ending} />
      </li>
    {:else}
      <li class="muted">{t.noVisits}</li>
    {/each}
  </ul>
</Card>
