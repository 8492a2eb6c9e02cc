// What a person can see on a page. It only looks: the keys and clicks come through the protocol, so that they are trusted.
({
  /** Lists the visible matches, in open shadow roots and same-origin frames too. */
  all(selector, root = document) {
    return [...root.querySelectorAll("*")].flatMap((element) => {
      const inside = element.shadowRoot ?? element.contentDocument;
      const isSeen = element.matches(selector) && element.checkVisibility({ visibilityProperty: true }) && element.getClientRects().length > 0;
      return [...(isSeen ? [element] : []), ...(inside ? this.all(selector, inside) : [])];
    });
  },

  first(selector) {
    return this.all(selector)[0];
  },

  nameField() {
    const fields = this.all("input:is([type=text], [type=email], [type=password], :not([type])):not([readonly], [disabled])");
    return fields[fields.findIndex(({ type }) => type === "password") - 1];
  },

  /** Prefers what the form calls its submit button, and then the first after the password. */
  submitButton() {
    const listed = this.all("[type=password], [type=submit], [type=image], button");
    const at = listed.findIndex(({ type }) => type === "password");
    const own = [...listed.slice(at + 1), ...listed.slice(0, at)].filter(({ form, type }) => form === listed[at]?.form && type !== "password");
    return own.find((button) => button.getAttribute("type") === "submit") ?? own.find(({ type }) => type !== "button") ?? own[0];
  },

  /** Scrolls to an element, and gives its middle in the tab. */
  middleOf(element) {
    element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
    const box = element.getClientRects()[0];
    const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    for (let frame = element.ownerDocument.defaultView.frameElement; frame; frame = frame.ownerDocument.defaultView.frameElement) {
      const { x, y } = frame.getBoundingClientRect();
      [middle.x, middle.y] = [middle.x + x + frame.clientLeft, middle.y + y + frame.clientTop];
    }
    return middle;
  },
})
