package dev.loopmonitor.netty41;

import java.util.Collection;

import io.netty.channel.ServerChannel;
import io.netty.util.collection.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An epoll loop's channels by descriptor. The loop looks one up only to handle its I/O,
 * so each look-up starts a span. Confined to the loop's thread.
 */
final class TimedChannels extends IntObjectHashMap<Object> {

	/** Netty's own. */
	private static final int INITIAL_CAPACITY = 4096;

	private final TimedLoop loop;

	TimedChannels(TimedLoop loop) {
		super(INITIAL_CAPACITY);
		this.loop = loop;
	}

	@Override
	public @Nullable Object get(int descriptor) {
		this.loop.writer().next();
		return super.get(descriptor);
	}

	@Override
	public @Nullable Object put(int descriptor, Object channel) {
		if (channel instanceof ServerChannel) {
			this.loop.writer().serverChannel(true);
		}
		return lost(super.put(descriptor, channel));
	}

	@Override
	public @Nullable Object remove(int descriptor) {
		return lost(super.remove(descriptor));
	}

	private @Nullable Object lost(@Nullable Object channel) {
		if (channel instanceof ServerChannel) {
			this.loop.writer().serverChannel(false);
		}
		return channel;
	}

	@Override
	public Collection<Object> values() {
		this.loop.listingChannels();
		return super.values();
	}

}
