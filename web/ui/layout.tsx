import type { ComponentChildren, VNode } from "preact";

export function PageTitle({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="page-title">
      <h1>{title}</h1>
      <p>{children}</p>
    </div>
  );
}

interface SectionProps {
  title: string;
  /** Stands at the right of the title. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, aside, children }: SectionProps): VNode {
  return (
    <section class="card stack" aria-label={title}>
      <div class="row spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** One topic inside a card. */
export function Topic({ title, children }: Omit<SectionProps, "aside">): VNode {
  return (
    <div class="topic stack">
      <h3>{title}</h3>
      {children}
    </div>
  );
}
