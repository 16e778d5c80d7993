<#--
  The template of THIRD-PARTY-NOTICES.txt. The build fails on a library that has no source address,
  or whose licence has no text in licenses/. The BSD licences leave their copyright line open, so a
  Maven group under one needs a file in copyrights/. A file in notes/ adds to what a POM says.
-->
<#assign rule = ""?right_pad(100, "=")>
<#-- No POM names this one: it is the licence of the font inside Ikonli. -->
<#assign used = {"CC-BY-4.0": true}>
<#function source library>
  <#local address = (library.scm.url)!(library.url)!"">
  <#if !address?has_content><#stop "${library.id} has no source address."></#if>
  <#-- Maven appends a module's name to the address that it inherits, which leads nowhere. -->
  <#local github = address?matches(r".*github\.com[:/]([^/]+/[^/#]+?)(\.git)?([/#].*)?")>
  <#return github?then("https://github.com/" + github?groups[1], address?remove_ending("/" + library.artifactId))>
</#function>
Third-party notices

Nacre comes with these libraries, unchanged, in its lib folder. The text of each licence follows the list.
<#list dependencyMap as entry>
  <#assign library = entry.key>

${library.groupId}:${library.artifactId}:${library.version}
  Source: ${source(library)}
  <#list entry.value as license>
  Licence: ${license}
    <#assign used += {license: true}>
  </#list>
  <#assign more>
    <#if entry.value?join(" ")?contains("BSD")>
      <#include "copyrights/${library.groupId}.txt" parse=false encoding="UTF-8">
    </#if>
    <#include "notes/${library.artifactId}.txt" parse=false encoding="UTF-8" ignore_missing=true>
  </#assign>
  <#list more?trim?split(r"\R", "r") as line>
    <#if line?has_content>
  ${line}
    </#if>
  </#list>
</#list>
<#list used?keys?sort as license>

${rule}
${license}
${rule}

<#include "licenses/${license}.txt" parse=false encoding="UTF-8">
</#list>
