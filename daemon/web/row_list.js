// A list in which each item keeps its element, and with that its focus and any press in progress.
/* exported RowList */

/**
 * @template Item
 * @typedef {object} Row
 * @property {HTMLElement} element Whatever in it may change its height needs the class fixed-while-held.
 * @property {(item: Item, view: View) => void} update
 */

/** @template Item */
class RowList {
  /** @type {Map<string, Row<Item>>} */
  rows = new Map();

  /**
   * @param {HTMLElement} container
   * @param {object} options
   * @param {(item: Item) => unknown[]} options.identify The fields that say which item this is.
   * @param {(item: Item) => Row<Item>} options.create
   * @param {string} [options.whenEmpty] What an empty list says.
   */
  constructor(container, { identify, create, whenEmpty }) {
    this.container = container;
    this.identify = identify;
    this.create = create;
    this.placeholder = whenEmpty ? Object.assign(document.createElement("li"), { textContent: whenEmpty }) : null;
    container.tabIndex = -1;
  }

  /**
   * While the layout is held, new items wait, and the row of one that has gone stays as an inert gap.
   * @param {Item[]} items
   * @param {View} view
   */
  show(items, view) {
    const wanted = this.byKey(items);

    if (!view.isHeld) this.arrange(wanted);
    for (const [key, row] of this.rows) {
      const item = wanted.get(key);

      if (item === undefined) this.takeFocusFrom(row);
      else row.update(item, view);
      row.element.classList.toggle("gone", item === undefined);
      row.element.inert = item === undefined;
    }
  }

  /**
   * Items that cannot be told apart, such as the screens of two nameless clients, go by their order.
   * @param {Item[]} items
   */
  byKey(items) {
    /** @type {Map<string, Item>} */
    const keyed = new Map();
    const counts = new Map();

    for (const item of items) {
      const identity = JSON.stringify(this.identify(item));

      counts.set(identity, (counts.get(identity) ?? 0) + 1);
      keyed.set(identity + counts.get(identity), item);
    }
    return keyed;
  }

  /**
   * The focus goes to the list and not to a neighbour, which a second Enter would act on.
   * @param {Row<Item>} row
   */
  takeFocusFrom(row) {
    if (row.element.contains(document.activeElement)) this.container.focus({ preventScroll: true });
  }

  /** @param {Map<string, Item>} wanted */
  arrange(wanted) {
    for (const [key, row] of this.rows) {
      if (wanted.has(key)) continue;
      this.takeFocusFrom(row);
      row.element.remove();
      this.rows.delete(key);
    }
    if (wanted.size) this.placeholder?.remove();
    else if (this.placeholder && !this.placeholder.isConnected) this.container.append(this.placeholder);

    const focused = document.activeElement;
    let next = this.container.firstElementChild;

    for (const [key, item] of wanted) {
      const row = this.rows.get(key) ?? this.create(item);

      this.rows.set(key, row);
      if (row.element === next) next = next.nextElementSibling;
      else this.container.insertBefore(row.element, next);
    }
    // An element that is moved loses the focus.
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
  }
}
