<!-- @component The slip itself. Every size is in `em`, so that each layout can scale it. -->
<script lang="ts">
  import type { Slip } from '../../../shell/types';
  import { server } from '../../../state/server.svelte';
  import { dateAndTime } from '../../../text/format';
  import { slipTexts } from './texts';

  const { slip }: { slip: Slip } = $props();
  const { sv, en } = slipTexts;
</script>

<article>
  <header>
    <div class="grow">
      <p>{server.site?.name}</p>
      <h2>
        <span lang="sv">{sv.titles[slip.kind]}</span> ·
        <span lang="en">{en.titles[slip.kind]}</span>
      </h2>
    </div>
    {#if server.site?.practice}<strong class="practice">{sv.practice} · {en.practice}</strong>{/if}
  </header>

  <p class="code">{slip.code}</p>

  <div class="where">
    <dl class="grow">
      <dt>{sv.username} · {en.username}</dt>
      <dd>{slip.username}</dd>
      <dt>{sv.validUntil} · {en.validUntil}</dt>
      <dd>{dateAndTime(slip.expires_at)}</dd>
      <dt>Adress · Address</dt>
      <dd class="address">{slip.url}</dd>
    </dl>
    <svg viewBox="0 0 {slip.url_qr.size} {slip.url_qr.size}" aria-hidden="true">
      <path d={slip.url_qr.path} />
    </svg>
  </div>

  <div class="steps">
    {#each Object.entries(slipTexts) as [lang, words] (lang)}
      <div {lang}>
        <ol>
          {#each slip.kind === 'session_code' ? words.sessionSteps : words.keySteps as step (step)}
            <li>{step}</li>
          {/each}
        </ol>
        <p><strong>{words.keepSecret}</strong></p>
      </div>
    {/each}
  </div>
</article>

<style>
  article {
    display: grid;
    gap: 0.8em;
    color: var(--ink);
    line-height: 1.3;
  }

  header,
  .where {
    display: flex;
    align-items: center;
    gap: 1em;
  }

  h2 {
    font-size: 1.3em;
  }

  h2 span {
    white-space: nowrap;
  }

  .practice {
    padding: 0.15em 0.5em;
    border: 0.12em dashed;
    border-radius: 0.3em;
  }

  .code {
    padding: 0.25em 0;
    border: 0.05em solid;
    border-radius: 0.2em;
    font: 700 var(--code-size, 3em) / 1.2 var(--font-code);
    text-align: center;
    white-space: nowrap;
  }

  dt {
    font-size: 0.9em;
  }

  dd {
    margin-bottom: 0.3em;
    font-size: 1.15em;
    font-weight: 600;
  }

  .address {
    overflow-wrap: anywhere;
  }

  svg {
    flex: none;
    width: 9em;
    shape-rendering: crispedges;
  }

  .steps {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(14em, 1fr));
    gap: 1em 1.5em;
    padding-top: 0.8em;
    border-top: 1px solid;
    font-size: 0.92em;
  }

  ol {
    margin-bottom: 0.4em;
    padding-left: 1.4em;
    list-style: decimal;
  }
</style>
