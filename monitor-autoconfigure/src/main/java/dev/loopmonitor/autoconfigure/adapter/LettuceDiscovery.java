package dev.loopmonitor.autoconfigure.adapter;

import java.lang.reflect.Field;

import dev.loopmonitor.loop.LoopMonitor;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.NettyCustomizer;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Shows the monitor the loops of each connection that Lettuce opens. A builder holds one
 * {@link NettyCustomizer}, so ours calls the one that it replaces.
 *
 * @since 0.2.0
 */
public final class LettuceDiscovery {

	private static final Log logger = LogFactory.getLog("dev.loopmonitor");

	private LettuceDiscovery() {
	}

	/** Adds the hook to a builder, after every other change. Not for event loops. */
	public static void install(ClientResources.Builder builder, LoopMonitor monitor) {
		// The builder has no getter, and building it to find out would start threads.
		Field field = ReflectionUtils.findField(builder.getClass(), "nettyCustomizer");
		if (field != null && field.trySetAccessible()
				&& ReflectionUtils.getField(field, builder) instanceof NettyCustomizer earlier) {
			builder.nettyCustomizer(new Discovering(earlier, monitor));
		}
		else {
			logger.warn("Lettuce's loops are not watched, because its NettyCustomizer cannot be read and would be"
					+ " lost. Call LoopMonitor.discover(channel.eventLoop().parent()) from a NettyCustomizer.");
		}
	}

	private record Discovering(NettyCustomizer earlier, LoopMonitor monitor) implements NettyCustomizer {

		@Override
		public void afterBootstrapInitialized(Bootstrap bootstrap) {
			this.earlier.afterBootstrapInitialized(bootstrap);
		}

		@Override
		public void afterChannelInitialized(Channel channel) {
			this.monitor.discover(channel.eventLoop().parent());
			this.earlier.afterChannelInitialized(channel);
		}

	}

}
