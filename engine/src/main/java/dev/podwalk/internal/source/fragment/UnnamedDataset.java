package dev.podwalk.internal.source.fragment;

import dev.podwalk.internal.base.url.Urls;
import dev.podwalk.internal.source.Reporter;
import dev.podwalk.internal.source.demand.Producer;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * A dataset on an origin that the user did not name, and that therefore gets no probes (see {@link
 * FragmentOrigins}). It is read whole if it is small, and else left out.
 */
final class UnnamedDataset implements Producer {
  private static final int MOST_PAGES = 20;

  private final Pager pager;
  private final Fragment whole;
  private final Reporter reporter;
  private boolean tooLarge;

  UnnamedDataset(Pager pager, Reporter reporter) {
    this.pager = pager;
    this.whole = pager.fragment(IntList.of(new int[3]), null);
    this.reporter = reporter;
  }

  void advance() {
    if (!tooLarge && whole.next != null && whole.isCounted()) {
      tooLarge = whole.pages.size() + Math.max(1, pager.pagesLeft(whole)) > MOST_PAGES;
      whole.scanners = tooLarge ? 0 : 1;
      pager.wake(whole);
      if (tooLarge) {
        leaveOut();
      }
    }
    pager.sendRequests();
  }

  private void leaveOut() {
    String url = pager.controls.entry();
    reporter.skipped(url, "fragment server that was not named");
    reporter.warn(
        url
            + " is a fragment server that you did not name, so it was not told what you look for, and it is too large to read whole. To query it, use trustOrigin("
            + Urls.origin(url)
            + ")");
  }

  @Override
  public Activity activity() {
    return Activity.busyIf(!tooLarge && whole.next != null);
  }
}
