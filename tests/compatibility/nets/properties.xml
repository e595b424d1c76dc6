<property-set>
  <property><id>stops</id><formula><exists-path><finally><deadlock/></finally></exists-path></formula></property>
  <property><formula><all-paths><globally><disjunction>
    <is-fireable><transition>fill</transition></is-fireable>
    <integer-le><tokens-count><place>s</place></tokens-count><integer-constant>1</integer-constant></integer-le>
  </disjunction></globally></all-paths></formula></property>
</property-set>
