"""What ERP systems call our sheets and columns.

Unlike the names in `vocabulary`, these are only guesses: a sheet or column that is found by one and cannot be
read is left out with an alert. Their words may come in any order, in any of the forms of SAME_WORDS, and with
a unit among them. The earlier of two names wins, and those after a | are vague.
"""

# Each word, and the others that count as it.
SAME_WORDS = {
    "quantity": "qty qtd qtde qde qte quant cant quantities quantidade cantidad",
    "number": "no nr num nro nbr n numero",
    "code": "cod cd codigo",
    "date": "dt data fecha",
    "time": "tempo tiempo",
    "cost": "costs custo costo coste",
    "stock": "stk inventory estoque inventario existencia existencias",
    "lot": "batch lote",
    "size": "tamanho tamano",
    "min": "minimum minimo minima",
    "max": "maximum maximo maxima",
    "hour": "h hr hrs hours hora horas",
    "minute": "mins minutes minuto minutos",
    "second": "sec secs seg seconds segundo segundos",
    "unit": "units pc pcs piece pieces ea each un und unid unidade unidades unidad pzas",
    "machine": "maquina maq",
    "machines": "maquinas",
    "center": "centre ctr centro",
    "standard": "std padrao estandar",
    "delivery": "deliv dlv entrega",
    "order": "pedido",
    "ordered": "pedida",
    "product": "produto producto",
    "component": "components componente componentes",
    "setup": "setups changeover changeovers preparacao preparacion",
    "scrap": "refugo sucata merma desperdicio",
    "capacity": "capacidade capacidad",
    "available": "avail disponivel disponiveis disponible disponibles",
    "efficiency": "eficiencia",
    "rate": "taxa tasa indice",
    "production": "producao produccion fabricacao fabricacion",
    "operation": "op oper operacao operacion",
    "version": "versao",
    "shift": "shifts turno turnos",
    "safety": "seguranca seguridad",
    "price": "preco precio",
    "multiple": "multiples multiplo",
    "open": "aberto aberta abierta outstanding remaining pending pendente pendiente restante",
    "parent": "pai padre",
    "child": "filho hijo",
    "type": "tipo",
    "week": "wk semana",
    "month": "mes",
    "day": "dia",
    "days": "dias",
    "year": "yr ano",
}

SHEETS = {
    "Parts": "product, material, sku, articles, material master, product master, released products, item "
    "list, product list, produto, producto, articulo, cadastro de produtos, maestro de materiales",
    "Machines": "resource, recurso, work center, work centre, workcenters, workstations, workstation, "
    "machine centers, centro de trabalho, centro de trabajo, puestos de trabajo, lines, linhas, lineas",
    "Routing": "route, operation, routing lines, route operations, cycle times, rota, roteiro de operacoes, "
    "hojas de ruta",
    "Demand": "sales orders, open orders, order lines, sales lines, order book, customer orders, demand "
    "forecast, demand plan, forecasts, requirements, pedidos de venda, carteira, carteira de pedidos, "
    "pedidos de venta, cartera de pedidos",
    "Components": "bom, boms, bill of materials, bills of materials, bill of material, bom lines, product "
    "structure, structure, recipes, estrutura, estruturas, estrutura de produto, estrutura de produtos, "
    "lista de materiais, lista tecnica, lista de materiales, listas de materiales, estructura, estructura "
    "de producto, escandallo",
    "Stock": "stocks, inventory, on hand, stock on hand, opening stock, estoque, saldos, inventario, "
    "existencias",
    "Machines by month": "capacity, capacities, machine capacity, monthly capacity, weekly capacity, "
    "available hours, machine hours, hours, capacidade, capacidades, capacidad, horas",
}

# A key such as "Demand.month" counts in that sheet alone.
COLUMNS = {
    "part": "material number, material code, article number, article code, stock code, internal reference, "
    "product number, product internal reference, matnr, row labels, rotulos de linha, etiquetas de fila | "
    "product variant, finished good, number",
    "machine": "workcenter, machine center, work station, resource group, costing resource, puesto de "
    "trabajo, posto de trabalho, arbpl | production line, cell, celula",
    "Machines.machine": "| code, name, number, id, nome, nombre",
    "description": "material description, product description, short text, texto breve",
    "month": "calendar month, year month, calendar week, cw, iso week, week number, week starting, week "
    "start, week commencing, week beginning, week ending, month number, period number, period start, month "
    "start, year week, quarter, trimestre, fiscal period, bucket",
    "Demand.month": "due date, delivery date, requested delivery date, req delivery date, required date, "
    "requirement date, requirements date, need date, need by date, required by, requested date, requested "
    "ship date, ship date, shipping date, shipment date, planned delivery date, planned shipment date, "
    "confirmed delivery date, confirmed ship date, promised date, promise date, promised delivery date, "
    "commitment date, schedule line date, scheduled date, expected date, forecast date, delivery month, "
    "delivery week, due month, due week, data prevista, data de necessidade, fecha de necesidad, fecha "
    "requerida, fecha compromiso, delivery, prazo de entrega",
    "Demand.quantity": "order quantity, ordered quantity, required quantity, requirement quantity, "
    "requested quantity, demand quantity, forecast quantity, sales quantity, sales order quantity, planned "
    "quantity, scheduled quantity, confirmed quantity, product quantity, quantidade vendida, quantidade "
    "prevista, cantidad solicitada | ordered, orders, requirement",
    "Demand.delivered": "delivered quantity, shipped quantity, delivery quantity, quantidade entregue, "
    "quantidade faturada, quantidade atendida, cantidad entregada, cantidad servida, dispatched quantity, "
    "despatched quantity, shipped, dispatched, entregue, entregado",
    "Demand.status": "line status, item status, order status, delivery status, overall status, state, "
    "situacao, estatus, estado, estado del pedido, status do pedido",
    "year": "calendar year",
    "unit_cost": "standard price, cost price, moving average price, moving price, average cost, item cost, "
    "product cost, custo medio, costo promedio, valuation rate",
    "price_unit": "unidade de preco, unidad de precio | per",
    "holding_rate": "holding cost rate, carrying cost rate, inventory carrying rate",
    "holding_cost": "inventory holding cost, inventory carrying cost",
    "opening_stock": "on hand inventory, unrestricted stock, unrestricted use stock, unrestricted, physical "
    "inventory, opening balance, in stock, saldo atual, saldo em estoque, stock actual, libre utilizacion, "
    "utilizacao livre, available stock, free stock, free to use, available quantity, soh, qoh, labst",
    "Stock.opening_stock": "quantity, available physical, available, balance, saldo, saldo disponivel, "
    "total stock, closing stock, actual quantity | unit, amount",
    "safety_stock": "safety stock level, min stock level",
    "max_stock": "max stock level",
    "fixed_production": "firm production, producao fixa, producao firme, produccion fija",
    "min_lot": "moq, min lot size, min order quantity, min order, min run, min run size, pedido minimo, "
    "cantidad minima de pedido",
    "lot_multiple": "rounding value, rounding quantity, order multiple, multiple, lot size multiple, fixed "
    "lot size, fixed lot, lot increment, valor de arredondamento, valor de redondeo, lote fixo, lote fijo | "
    "lot size",
    "scrap_rate": "scrap, scrap percentage, scrap percent, scrap factor, reject rate, waste, perda, indice "
    "de perda",
    "yield": "yield rate, rendimento, rendimiento",
    "lead_time": "production lead time, purchase lead time, manufacturing lead time, supplier lead time, "
    "tempo de ressuprimento, tempo de reposicao, tiempo de reposicion",
    "change_cost": "custo de alteracao, replanning cost",
    "regular_hours": "available capacity, capacity hours, machine hours, working hours, productive hours, "
    "available time, available minutes, hours per machine, horas produtivas, horas productivas",
    "utilization": "oee, capacity utilization, utilization factor, oee target, efficiency, efficiency rate, "
    "efficiency factor, efficiency percentage, time efficiency",
    "working_days": "workdays, days available, dias trabalhados",
    "hours_per_day": "working hours per day, available hours per day, capacity hours per day",
    "shifts": "number of shifts, shifts per day",
    "shift_hours": "shift length, shift duration",
    "machine_count": "number of machines, quantity of machines, machines, number of resources, number of "
    "individual capacities, number of workstations, identical machines, parallel machines, numero de "
    "recursos, quantidade de recursos, numero de equipos | count, quantity",
    "overtime_step": "overtime block, overtime increment, overtime multiple, overtime shift length, bloco "
    "de horas extras, bloque de horas extras",
    "total_overtime_limit": "total overtime, max total overtime, plant overtime limit, limite total de "
    "horas extras, limite total de horas extra",
    "time": "machine time, machine run time, machine hours, operation time, process time, production time, "
    "run hours, run, standard hours, standard minutes, standard value, piece time, cycle, ciclo, tempo de "
    "execucao, tiempo de ejecucion, tiempo de proceso, run rate, production rate, output rate, output, "
    "duration, default duration, manual duration, duracao, duracion | hour, minute, min, second, rate, "
    "speed, machine",
    "setup_time": "setup, machine setup time, machine setup, tempo de troca, tiempo de cambio",
    "setup_cost": "cost per setup, custo de troca, costo de cambio, ordering cost",
    "base_quantity": "base unit quantity, process quantity, reference quantity, standard lot, base lot, "
    "units per cycle, parts per cycle | per",
    "route": "production version, routing version, route version, alternative routing, alternate routing, "
    "alternative route, group counter, roteiro alternativo, ruta alternativa",
    "component": "child, child item, child part, child material, component item, component part, component "
    "material, bom lines component, ingredient, raw material, insumo, materia prima | part, item, material, "
    "sku, product, article",
    "Components.quantity": "component quantity, quantity per parent, quantity per assembly, usage, usage "
    "quantity, required quantity, bom lines quantity, consumption, consumo, quantidade necessaria, cantidad "
    "necesaria, coeficiente",
    "Components.base_quantity": "per series, bom quantity, parent quantity, output quantity",
    "currency": "moeda, moneda",
}

# Names that say more than our own, and so win over it.
PREFERRED = {
    "Demand.quantity": "open quantity, open order quantity, quantity to deliver, balance quantity, "
    "undelivered quantity, deliver remainder, saldo a entregar, saldo do pedido, quantidade a entregar",
    "Components.part": "parent, parent item, parent part, parent material, parent product, parent sku, "
    "assembly, header material, finished good, finished product, produto acabado, producto terminado, "
    "conjunto",
    "Components.quantity": "bom lines quantity, components quantity",
}
