package dev.loopmonitor.netty41;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.spi.SelectorProvider;
import java.util.Set;

/**
 * Stands in for a NIO loop's selector, to hand it {@link TimedKeys}. Channels still
 * register with the real selector, which Netty keeps in another field.
 */
final class TimedSelector extends Selector {

	private final Selector selector;

	private final TimedKeys selectedKeys;

	private final TimedLoop loop;

	TimedSelector(Selector selector, TimedKeys selectedKeys, TimedLoop loop) {
		this.selector = selector;
		this.selectedKeys = selectedKeys;
		this.loop = loop;
	}

	@Override
	public Set<SelectionKey> selectedKeys() {
		return this.selectedKeys;
	}

	@Override
	public Set<SelectionKey> keys() {
		this.loop.listingChannels();
		return this.selector.keys();
	}

	@Override
	public int selectNow() throws IOException {
		return this.selector.selectNow();
	}

	@Override
	public int select(long timeout) throws IOException {
		return this.selector.select(timeout);
	}

	@Override
	public int select() throws IOException {
		return this.selector.select();
	}

	@Override
	public Selector wakeup() {
		this.selector.wakeup();
		return this;
	}

	@Override
	public boolean isOpen() {
		return this.selector.isOpen();
	}

	@Override
	public SelectorProvider provider() {
		return this.selector.provider();
	}

	@Override
	public void close() throws IOException {
		this.selector.close();
	}

}
