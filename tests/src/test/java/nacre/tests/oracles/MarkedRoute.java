package nacre.tests.oracles;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * A random program that hands one marked value along a route, which ends in {@code $end}. The route
 * is known from how the program was put together.
 */
final class MarkedRoute {
  static final String MARK = "the marked value";

  /**
   * Each takes the value from IN and leaves it in OUT. DECOY is another value, and _N makes a name
   * unique. The numbers after a # give the order in which the value passes the lines. LEGS stands
   * for more of these, from $in_N to $out_N.
   */
  private static final List<String> KINDS =
      List.of(
          """
          my OUT = IN; #1
          --
          my OUT = DECOY;
          OUT = IN; #1
          --
          my ( $a_N, undef, OUT, @r_N ) = ( DECOY, DECOY, IN, DECOY ); #1
          --
          my ( $a_N, OUT ) = ( IN, DECOY ); #1
          ( $a_N, OUT ) = ( OUT, $a_N ); #2
          --
          my @a_N = ( DECOY, IN, DECOY ); #1
          shift @a_N;
          my OUT = shift @a_N; #2
          --
          my @a_N = (DECOY);
          push @a_N, IN, DECOY; #1
          unshift @a_N, DECOY;
          my OUT = $a_N[-2]; #2
          --
          my @a_N = ( DECOY, DECOY );
          splice @a_N, 1, 0, IN; #1
          my ( undef, OUT ) = reverse @a_N; #2
          --
          my %h_N = ( one => DECOY, two => IN, three => DECOY ); #1
          my $k_N = 'two';
          my OUT = delete $h_N{$k_N}; #2
          --
          my $h_N = { list => [ DECOY, { k => IN } ], k => DECOY }; #1
          my OUT = $h_N->{list}[1]{k}; #2
          --
          my %h_N;
          $h_N{a}{b}[2] = IN; #1
          $h_N{a}{b}[1] = DECOY;
          my OUT = $h_N{a}{b}[2]; #2
          --
          my %h_N;
          @h_N{qw(a b)} = ( DECOY, IN ); #1
          my %c_N = ( %h_N, a => DECOY ); #2
          my ( OUT ) = @c_N{qw(b a)}; #3
          --
          my $c_N = 3;
          my OUT = $c_N > 5 ? DECOY : $c_N == 3 ? IN : DECOY; #1
          --
          my $u_N;
          my OUT = $u_N // IN || DECOY; #1
          --
          my OUT;
          OUT //= IN; #1
          OUT ||= DECOY;
          --
          my ( $no_N, OUT ) = ( 0, IN ); #1
          OUT = DECOY if $no_N;
          --
          our $g_N = IN; #1
          my OUT = $main::g_N; #2
          --
          my OUT;
          my $r_N = \\OUT;
          $$r_N = IN; #1
          --
          my @a_N = ( DECOY, DECOY );
          for my $e_N (@a_N) {
            $e_N = IN; #1
          }
          my OUT = $a_N[1]; #2
          --
          my @a_N;
          for my $e_N ( DECOY, IN, DECOY ) { #1
            push @a_N, $e_N; #2
          }
          my OUT = $a_N[1]; #3
          --
          my @a_N;
          push @a_N, $_ for DECOY, IN; #1
          my OUT = pop @a_N; #2
          --
          my @a_N = map { [ $_ ] } DECOY, IN; #1
          my OUT = $a_N[1][0]; #2
          --
          my @q_N = ( DECOY, DECOY, IN ); #1
          my OUT;
          while ( my $j_N = shift @q_N ) { #2
            OUT = $j_N; #3
          }
          --
          sub f_N {
            my $skip = shift;
            my $in_N = shift; #2
            LEGS #3
            return $out_N; #4
          }
          my OUT = f_N( DECOY, IN ); #1 #5
          --
          sub f_N ( $skip, $in_N, $more = DECOY ) { #2
            LEGS #3
            ( $skip, $out_N ); #4
          }
          my ( undef, OUT ) = f_N( DECOY, IN ); #1 #5
          --
          sub f_N {
            my %named = @_; #2
            return DECOY if !$named{it};
            return $named{it}; #3
          }
          my %o_N = ( other => DECOY );
          my OUT = f_N( %o_N, it => IN ); #1 #4
          --
          sub f_N { $_[0] } #2
          my @a_N = ( f_N(DECOY), f_N(IN), f_N(DECOY) ); #1 #3
          my OUT = $a_N[1]; #4
          --
          sub f_N ($it) { $it } #2 #4
          my OUT = f_N( f_N(IN) ); #1 #3 #5
          --
          sub f_N { $_[0] = $_[1] } #2
          my OUT;
          f_N( OUT, IN ); #1
          --
          sub f_N {
            my ( $left, $it ) = @_; #2 #4
            return $it if !$left; #5
            return f_N( $left - 1, $it ); #3 #6
          }
          my OUT = f_N( 1, IN ); #1 #7
          --
          sub C_N::new { my ( $class, %given ) = @_; bless {%given}, $class } #2
          sub C_N::it { my $self = shift; $self->{it} = shift if @_; $self->{it} } #3
          my $o_N = C_N->new( it => IN, other => DECOY ); #1
          my OUT = $o_N->it; #4
          --
          sub C_N::set { my $self = shift; $self->{it} = shift; return $self } #2
          sub C_N::get { $_[0]{it} } #3
          my $o_N = bless { it => DECOY }, 'C_N';
          my OUT = $o_N->set(IN)->get; #1 #4
          --
          sub f_N {
            my $kept = shift; #2
            return sub {
              $kept; #3
            };
          }
          my $d_N = f_N(DECOY);
          my $c_N = f_N(IN); #1
          $d_N->();
          my OUT = $c_N->(); #4
          --
          my $in_N = IN; #1
          my OUT = do { #4
            LEGS #2
            $out_N;
          };
          --
          my $in_N = IN; #1
          my OUT = eval { #4
            LEGS #2
            $out_N;
          };
          --
          my ( $in_N, OUT ) = IN; #1
          if ( !$in_N ) {
            OUT = DECOY;
          }
          else {
            LEGS #2
            OUT = $out_N; #3
          }
          --
          my ( $in_N, OUT ) = IN; #1
          for my $i_N ( 1 .. 2 ) {
            LEGS #2
            OUT = $out_N; #3
          }
          --
          eval {
            die { error => IN }; #1
          };
          my OUT = $@->{error}; #2
          """
              .split("--\n"));

  private static final Pattern ORDER = Pattern.compile(" #(\\d)");

  private final Random random;
  private final boolean hasEqualDecoys;
  private final List<String> lines = new ArrayList<>(List.of("use feature 'signatures';"));
  private final List<Integer> route = new ArrayList<>();
  private int names;

  /** Decoys that are equal to the marked value leave only the code to tell the route by. */
  MarkedRoute(long seed, boolean hasEqualDecoys) {
    random = new Random(seed);
    this.hasEqualDecoys = hasEqualDecoys;
    lines.add("my $start = '" + MARK + "';");
    route.add(lines.size());
    route.addAll(chain("$start", "$end", 8, 0));
    lines.add("print $end;");
  }

  String program() {
    return String.join("\n", lines) + "\n";
  }

  /** The lines that the value passes, from its literal on. */
  List<Integer> route() {
    return route;
  }

  private List<Integer> chain(String in, String out, int legs, int depth) {
    List<Integer> passed = new ArrayList<>();
    for (int left = legs; left > 0; left--) {
      String next = left == 1 ? out : "$v" + ++names;
      String leg;
      do {
        leg = KINDS.get(random.nextInt(KINDS.size()));
      } while (depth > 1 && leg.contains("LEGS"));
      passed.addAll(add(leg.replace("IN", in).replace("OUT", next), depth));
      in = next;
    }
    return passed;
  }

  private List<Integer> add(String leg, int depth) {
    String suffix = "_" + ++names;
    Map<String, List<Integer>> byOrder = new TreeMap<>();
    for (String line : leg.replace("_N", suffix).lines().toList()) {
      List<Integer> passed;
      if (line.contains("LEGS")) {
        passed = chain("$in" + suffix, "$out" + suffix, 2, depth + 1);
      } else {
        lines.add(
            Pattern.compile("DECOY")
                .matcher(ORDER.matcher(line).replaceAll(""))
                .replaceAll(any -> "'" + (hasEqualDecoys ? MARK : "decoy " + ++names) + "'"));
        passed = List.of(lines.size());
      }
      ORDER.matcher(line).results().forEach(order -> byOrder.put(order.group(1), passed));
    }
    return byOrder.values().stream().flatMap(List::stream).toList();
  }
}
