<?xml version="1.0"?>
<property-set>
  <property><id>a &amp; b</id><description>Each operator, about the net in checks.rs.</description>
    <formula><all-paths><globally><conjunction>
      <integer-le><tokens-count><place>p</place><place>q</place></tokens-count><integer-constant>2</integer-constant></integer-le>
      <disjunction><negation><deadlock/></negation><is-fireable><transition>t</transition><transition>a</transition></is-fireable></disjunction>
    </conjunction></globally></all-paths></formula></property>
  <property><formula><negation><exists-path><finally><equivalence><true/><implication><false/>
    <integer-eq><integer-sum><integer-constant>-1</integer-constant></integer-sum>
      <integer-product><integer-constant>9223372036854775807</integer-constant><integer-difference>
        <tokens-count><place>a</place></tokens-count><integer-constant>0</integer-constant></integer-difference></integer-product></integer-eq>
  </implication></equivalence></finally></exists-path></negation></formula></property>
  <property><formula><invariant><possibility><exclusive-disjunction><true/><false/></exclusive-disjunction></possibility></invariant></formula></property>
</property-set>
