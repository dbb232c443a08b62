import type { VNode } from "preact";

const CIRCLE = "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0z";

const PATHS = {
  good: `${CIRCLE}M8 12.5l2.7 2.7L16 9.7`,
  info: `${CIRCLE}M12 11v5M12 8v.01`,
  warn: "M12 3.5l9.5 16.5h-19zM12 10v4M12 17v.01",
  bad: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
  unknown: `${CIRCLE}M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8M12 16.5v.01`,
  check: "M5 12.5l4.5 4.5L19 7.5",
  close: "M6 6l12 12M18 6L6 18",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  back: "M19 12H5M11 6l-6 6 6 6",
  chevron: "M6 9l6 6 6-6",
  wallet: "M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM21 9.5h-5a2.5 2.5 0 0 0 0 5h5",
  flask: "M9 3h6M10 3v6l-5.5 10a1.4 1.4 0 0 0 1.2 2h12.6a1.4 1.4 0 0 0 1.2-2L14 9V3M7 15h10",
} as const;

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
