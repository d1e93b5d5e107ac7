<?xml version="1.0" encoding="UTF-8"?>
<network version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Köln"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
   <node id="Bonn"><coordinates><x>7.1</x><y>50.73</y></coordinates></node>
   <node id="Aachen"><coordinates><x>6.08</x><y>50.78</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Köln</source><target>Bonn</target><setupCost>1200</setupCost>
    <additionalModules><addModule><capacity>10</capacity><cost>30.5</cost></addModule></additionalModules></link>
   <link id="L2"><source>Bonn</source><target>Aachen</target><routingCost>2</routingCost></link>
   <link id="L3"><source>Aachen</source><target>Köln</target><setupCost>1700</setupCost></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Köln</source><target>Bonn</target><demandValue>3</demandValue></demand>
 </demands>
</network>
