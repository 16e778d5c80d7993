my $text = '</script><script>document.title=1</script><img src=x onerror=alert(1)><!-- &amp; {{data}}';
my $object = bless { '<b>key</b>' => $text }, '<i>Class</i>';
print "$text\n\xff\0";
1;
