package com.example.first;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.mortisetls.core.ServerConfig;
import org.mortisetls.jsse.Jsse;

/** An echo server on Netty, whose {@code SslHandler} drives a Mortise engine. */
public final class NettyServer {
  private NettyServer() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length != 4) {
      System.err.println("usage: NettyServer HOST PORT CERT KEY");
      System.exit(2);
    }
    SSLContext tls =
        Jsse.context(ServerConfig.builder().identity(Path.of(args[2]), Path.of(args[3])).build());

    EventLoopGroup loops = new MultiThreadIoEventLoopGroup(NioIoHandler.newFactory());
    try {
      Channel listener =
          new ServerBootstrap()
              .group(loops)
              .channel(NioServerSocketChannel.class)
              .childHandler(
                  new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                      SSLEngine engine = tls.createSSLEngine();
                      engine.setUseClientMode(false);
                      channel.pipeline().addLast(new SslHandler(engine), new Echo());
                    }
                  })
              .bind(args[0], Integer.parseInt(args[1]))
              .sync()
              .channel();
      int port = ((InetSocketAddress) listener.localAddress()).getPort();
      System.out.println("listening on port " + port);
      listener.closeFuture().sync();
    } finally {
      loops.shutdownGracefully().sync();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A write that fails reaches exceptionCaught.
  private static final class Echo extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object data) {
      context.writeAndFlush(data, context.voidPromise());
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      // A client that does not read must not fill our memory.
      context.channel().config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      System.err.println("failed: " + cause.getMessage());
      context.close();
    }
  }
}
