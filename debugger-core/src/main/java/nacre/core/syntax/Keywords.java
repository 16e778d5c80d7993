package nacre.core.syntax;

import java.util.Set;

/** The words that Perl reserves. */
public final class Keywords {
  static final Set<String> KEYWORDS =
      of(
          """
          if elsif else unless while until for foreach continue given when default do eval sub
          my our local state use no require package return last next redo goto and or not xor x
          eq ne lt gt le ge cmp isa try catch finally defer BEGIN END INIT CHECK UNITCHECK ADJUST
          __PACKAGE__ __FILE__ __LINE__ __SUB__ __CLASS__""");

  public static final Set<String> BUILTINS =
      of(
          """
          abs accept alarm atan2 bind binmode bless caller chdir chmod chomp chop chown chr chroot
          close closedir connect cos crypt dbmclose dbmopen defined delete die dump each eof exec
          exists exit exp fc fcntl fileno flock fork formline getc getlogin getpeername getpgrp
          getppid getpriority getpwnam getpwuid getgrnam getgrgid gethostbyname gethostbyaddr
          getprotobyname getservbyname getsockname getsockopt glob gmtime grep hex index int ioctl
          join keys kill lc lcfirst length link listen localtime lock log lstat map mkdir oct open
          opendir ord pack pipe pop pos print printf prototype push quotemeta rand read readdir
          readline readlink readpipe recv ref rename reset reverse rewinddir rindex rmdir say scalar
          seek seekdir select send setpgrp setpriority setsockopt shift shutdown sin sleep socket
          socketpair sort splice split sprintf sqrt srand stat study substr symlink syscall sysopen
          sysread sysseek system syswrite tell telldir tie tied time times truncate uc ucfirst umask
          undef unlink unpack unshift untie utime values vec wait waitpid wantarray warn write""");

  /** After these a slash divides, or starts {@code //}, and is not a pattern. */
  static final Set<String> COMPLETE =
      of(
          """
          time times wait wantarray fork shift pop undef pos caller readline getc umask getppid
          __PACKAGE__ __FILE__ __LINE__ __SUB__ __CLASS__""");

  static final Set<String> QUOTES = of("q qq qw qx m qr s tr y");

  private Keywords() {}

  static Set<String> of(String words) {
    return Set.of(words.split("\\s+", -1));
  }
}
