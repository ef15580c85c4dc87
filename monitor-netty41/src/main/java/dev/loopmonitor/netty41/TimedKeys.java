package dev.loopmonitor.netty41;

import java.nio.channels.SelectionKey;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;

import dev.loopmonitor.loop.source.SpanWriter;
import io.netty.channel.ServerChannel;
import io.netty.util.AttributeKey;
import org.jspecify.annotations.Nullable;

/**
 * The keys that are ready on a NIO loop. Taking one starts a span. Confined to the loop's
 * thread, which has one iteration under way at a time, so the iterator is used again.
 */
final class TimedKeys extends AbstractSet<SelectionKey> {

	/** The loop that has noted a server channel as its own. */
	private static final AttributeKey<SpanWriter> ACCEPTOR = AttributeKey.valueOf(TimedKeys.class, "acceptor");

	private final Set<SelectionKey> keys;

	private final SpanWriter writer;

	private final Cursor cursor;

	/**
	 * Wraps the selected keys.
	 * @param array the field that holds the keys in Netty's set, or null if the set is
	 * the JDK's own
	 */
	TimedKeys(Set<SelectionKey> keys, @Nullable PrivateField array, SpanWriter writer) {
		this.keys = keys;
		this.writer = writer;
		this.cursor = (array != null) ? new ArrayCursor(array) : new SetCursor();
	}

	@Override
	public Iterator<SelectionKey> iterator() {
		this.cursor.rewind();
		return this.cursor;
	}

	@Override
	public int size() {
		return this.keys.size();
	}

	private SelectionKey begin(SelectionKey key) {
		this.writer.next();
		// Nothing shows a registration, so a server is known from its first connection.
		if (key.attachment() instanceof ServerChannel server
				&& server.attr(ACCEPTOR).setIfAbsent(this.writer) == null) {
			this.writer.serverChannel(true);
			server.closeFuture().addListener((closed) -> this.writer.serverChannel(false));
		}
		return key;
	}

	private interface Cursor extends Iterator<SelectionKey> {

		void rewind();

	}

	/** Walks Netty's array, whose own iterator would be an allocation for each poll. */
	private final class ArrayCursor implements Cursor {

		private final PrivateField field;

		private SelectionKey[] array = {};

		private int size;

		private int index;

		ArrayCursor(PrivateField field) {
			this.field = field;
		}

		@Override
		public void rewind() {
			this.array = (SelectionKey[]) Objects.requireNonNull(this.field.get(TimedKeys.this.keys));
			this.size = TimedKeys.this.keys.size();
			this.index = 0;
		}

		@Override
		public boolean hasNext() {
			return this.index < this.size;
		}

		@Override
		public SelectionKey next() {
			if (!hasNext()) {
				throw new NoSuchElementException();
			}
			return begin(this.array[this.index++]);
		}

		/** Netty's selector empties the array before each poll. */
		@Override
		public void remove() {
		}

	}

	/** Follows the JDK's iterator, as Netty does when it cannot install its array. */
	private final class SetCursor implements Cursor {

		private Iterator<SelectionKey> iterator = Set.<SelectionKey>of().iterator();

		@Override
		public void rewind() {
			this.iterator = TimedKeys.this.keys.iterator();
		}

		@Override
		public boolean hasNext() {
			return this.iterator.hasNext();
		}

		@Override
		public SelectionKey next() {
			return begin(this.iterator.next());
		}

		@Override
		public void remove() {
			this.iterator.remove();
		}

	}

}
