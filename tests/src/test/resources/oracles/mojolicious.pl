use Mojolicious::Lite -signatures;

BEGIN { app->log->level('fatal') }
hook around_action => sub ( $next, $c, $action, $last ) {
    my $greeting = 'Hello';
    $c->stash( greeting => $greeting );
    return $next->();
};
get '/:who' => sub ($c) {
    return $c->render( inline => '<%= $greeting %>, <%= $who %>!' );
};
my $tx = app->build_tx;
$tx->req->url->parse('/class');
app->handler($tx);
print $tx->res->body;
